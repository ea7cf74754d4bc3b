// A job on its way to a network printer, as one printer job or several.

#include <fcntl.h>

#include "core/ticket/printer_jobs.hpp"
#include "daemon/chain/backend.hpp"
#include "daemon/chain/job_run.hpp"

namespace quire {
namespace {

class PartSender {
 public:
  PartSender(JobRun& run, const Device& device)
      : run_(run), device_(device), parts_(printer_jobs(run.job.ticket, run.await_formats())) {}

  void send_all() {
    run_.await_documents(parts_.size() == 1);
    if (parts_.size() == 1) open_delivery(parts_.front());
    prepare_body();
    std::optional<Failure> failure;
    int parts_done = run_.job.parts_done;
    for (std::size_t index = 0; index < parts_.size(); ++index) {
      Ticket& part = parts_[index];
      if (static_cast<int>(index) < run_.job.parts_done) {
        if (part.part == Part::body && body_) count(part, body_->report);
        continue;
      }
      if (part.part == Part::closing) describe_outcome(part.progress, failure);
      // After a failure only the end banner follows, and only if something came before it.
      if (failure && (part.part != Part::closing || parts_done == 0)) continue;
      const auto trouble = try_part(part);
      if (trouble && trouble->fault() != Fault::document && !failure) throw Failure(*trouble);
      if (!failure) failure = trouble;
      if (failure) continue;
      ++parts_done;
      run_.result.reached_printer = false;
      if (run_.observer.part_delivered) run_.observer.part_delivered(ticket_);
    }
    if (failure) throw Failure(*failure);
  }

 private:
  struct Delivery {
    Delivery(const Ticket& part, const Device& device, JobRun& run)
        : plan(plan_job(part)),
          backend(plan.ticket, device, {.content_type = plan.content_type, .folder = run.folder()},
                  run.steering, run.observer) {}

    ChainPlan plan;
    Backend backend;
  };

  void open_delivery(const Ticket& part) { delivery_ = std::make_unique<Delivery>(part, device_, run_); }

  static bool is_body(const Ticket& part) { return part.part == Part::body || part.part == Part::whole; }

  /// Makes the body before the start banner goes out, so that a broken document wastes no sheet, and makes
  /// it once for all its sets.
  void prepare_body() {
    const auto body = std::find_if(parts_.begin(), parts_.end(), is_body);
    const ChainPlan plan = plan_job(*body);
    const bool only_closing_left =
        parts_.back().part == Part::closing && run_.job.parts_done + 1 == static_cast<int>(parts_.size());
    if (!streams_to(plan, device_)) {
      body_ = produce_file(plan, run_.folder() / "body");
      // None of it has reached the printer, so whoever stopped the job is spared the paper.
      if (body_->failure && (!body_->whole || run_.steering.stopped())) run_.settle(*body_);
    } else if (only_closing_left) {
      // The end banner needs the counts of what an earlier try sent.
      body_ = produce_file(plan, "/dev/null");
    }
  }

  PipelineEnd produce_file(const ChainPlan& plan, const std::filesystem::path& path) {
    const Descriptor file = Descriptor::open(path, O_RDWR | O_CREAT | O_TRUNC);
    PlainOutlet outlet(file.get());
    return run_.produce(plan, outlet);
  }

  std::optional<Failure> try_part(const Ticket& part) {
    try {
      if (run_.steering.stopped() && part.part != Part::closing) return run_.steering.stop_failure();
      return send_part(part);
    } catch (const Failure& failure) {
      return run_.steering.stopped() ? run_.steering.stop_failure() : failure;
    }
  }

  std::optional<Failure> send_part(const Ticket& part) {
    if (!delivery_) open_delivery(part);
    const auto delivery = std::move(delivery_);
    auto& [plan, backend] = *delivery;
    PipelineEnd end;
    try {
      if (streams_to(plan, device_)) {
        end = run_.produce(plan, backend);
      } else {
        const std::filesystem::path file = run_.folder() / (is_body(part) ? "body" : "banner");
        end = is_body(part) ? *body_ : produce_file(plan, file);
        if (end.whole && std::filesystem::file_size(file) > 0) backend.send(file);
      }
      count(part, end.report);
      // A rule for the start or the end of a job need not match, and then that part has no sheet.
      if (end.whole && (is_body(part) || end.report.counts.sheets > 0))
        backend.finish({is_body(part) ? end.report.counts.pages : 0, end.report.counts.impressions,
                        end.report.counts.sheets});
    } catch (...) {
      take_notes(backend.log());
      throw;
    }
    take_notes(backend.log());
    return end.failure;
  }

  void take_notes(const BackendLog& log) {
    run_.result.reached_printer = log.sending();
    add_warnings(log.warnings());
  }

  void add_warnings(const std::vector<std::string>& warnings) {
    auto& known = run_.result.report.warnings;
    for (const auto& warning : warnings) {
      if (std::find(known.begin(), known.end(), warning) == known.end()) known.push_back(warning);
    }
  }

  void count(const Ticket& part, const FilterReport& report) {
    FilterReport& total = run_.result.report;
    add_warnings(report.warnings);
    if (!is_body(part)) return;
    total.counts.pages = report.counts.pages;
    total.format = report.format;
    total.closed = report.closed;
    body_sheets_ += report.counts.sheets * part.output.copies;
  }

  void describe_outcome(Progress& progress, const std::optional<Failure>& failure) const {
    progress.pages = run_.result.report.counts.pages;
    progress.sheets = body_sheets_;
    if (!failure) return;
    progress.outcome = failure->problem().canceled ? Outcome::canceled : Outcome::failed;
    progress.message = failure->what();
  }

  JobRun& run_;
  const Device& device_;
  std::shared_ptr<const Ticket> ticket_ = std::make_shared<const Ticket>(run_.job.ticket);
  std::vector<Ticket> parts_;
  /// Of the next part, where its backend has been given a head start.
  std::unique_ptr<Delivery> delivery_;
  std::optional<PipelineEnd> body_;
  int body_sheets_ = 0;
};

}  // namespace

void send_parts(JobRun& run, const Device& device) {
  PartSender(run, device).send_all();
}

}  // namespace quire
