#include "daemon/delivery/parts.hpp"

#include <fcntl.h>
#include <algorithm>
#include "core/ticket/printer_jobs.hpp"
#include "daemon/delivery/backend_link.hpp"
#include "daemon/delivery/ipp_link.hpp"
#include "daemon/delivery/socket_link.hpp"

namespace quire {
namespace {

bool is_body(const Ticket& part) {
  return part.part == Part::body || part.part == Part::whole;
}

class PartSender {
 public:
  PartSender(JobRun& run, const Destination& destination, const DeliveryObserver& observer,
             DeliveryResult& result)
      : run_(run),
        destination_(destination),
        observer_(observer),
        result_(result),
        raster_input_(run.await_formats()),
        position_(destination.position),
        in_transit_(destination.in_transit) {}

  void send_all() {
    use_ticket(run_.job.ticket);
    run_.await_documents(parts_.size() == 1);
    while (std::cmp_less(position_.part, parts_.size()) && !result_.backs) {
      try {
        send_next();
      } catch (const LanguageRefused& refusal) {
        if (!ticket_->raster_fallback || run_.steering.stopped()) throw;
        fall_back_to_raster(refusal);
      } catch (const Failure& failure) {
        close_after(run_.steering.stopped() ? run_.steering.stop_failure() : failure);
        throw;
      }
    }
  }

 private:
  void use_ticket(const Ticket& ticket) {
    ticket_ = std::make_shared<const Ticket>(ticket);
    parts_ = printer_jobs(ticket, raster_input_);
    body_.reset();
  }

  void fall_back_to_raster(const Failure& refusal) {
    add_warnings({std::string(refusal.what()) + " It is sent as raster instead."});
    Ticket raster = *ticket_;
    raster.output = *std::exchange(raster.raster_fallback, std::nullopt);
    raster.printer_copies_limit = 1;
    raster.optimize = false;
    // The printer no longer makes the copies, so the body may become several parts.
    const auto from_end = std::ssize(parts_) - position_.part;
    const bool after_body = std::any_of(parts_.begin(), parts_.begin() + position_.part, is_body) &&
                            !is_body(parts_[position_.part]);
    use_ticket(raster);
    if (after_body) position_.part = static_cast<int>(std::ssize(parts_) - from_end);
    observer_.delivered(ticket_, position_);
  }

  /// Whether each change of paper needs a printer job of its own, because the job's ticket names the paper.
  [[nodiscard]] bool splits_by_paper(const Ticket& part) const {
    if (!part.ppd.empty()) return true;
    return destination_.device.speaks_ipp() && (!part.ipp.media_overrides || is_raster(part.output.language));
  }

  [[nodiscard]] ChainPlan plan_for(Ticket part, int paper_run) const {
    if (splits_by_paper(part)) part.paper_run = paper_run;
    return plan_job(part);
  }

  [[nodiscard]] bool streams(const ChainPlan& plan) const {
    // A backend is given a whole file, which LPD needs because it announces the length first.
    return plan.page_by_page && destination_.device.backend().empty();
  }

  PipelineEnd produce_file(const ChainPlan& plan, const std::filesystem::path& path) {
    const Descriptor file = Descriptor::open(path, O_RDWR | O_CREAT | O_TRUNC);
    PlainOutlet outlet(file.get());
    return run_.produce(plan, outlet);
  }

  /// The body's first run of paper as a file. It is made once for all sets.
  const PipelineEnd& body_file() {
    if (body_) return *body_;
    const PipelineEnd end = produce_file(plan_for(*std::find_if(parts_.begin(), parts_.end(), is_body), 0),
                                         run_.folder() / "body");
    // None of it has reached the printer, so whoever stopped the job is spared the paper.
    if (end.failure && (!end.whole || run_.steering.stopped())) run_.settle(end);
    return body_.emplace(end);
  }

  /// Tells the end banner how the body went, or will go. A body that this attempt has not sent whole is made
  /// once more only to count it.
  void describe_outcome(Ticket& closing, const std::optional<Failure>& failure) {
    Progress& progress = closing.progress;
    if (!failure && (!began_at_start_ || sends_in_reverse(*ticket_))) {
      const auto body = std::find_if(parts_.begin(), parts_.end(), is_body);
      const PipelineEnd end = produce_file(plan_job(*body), "/dev/null");
      if (end.failure) run_.settle(end);
      const auto sets =
          static_cast<int>(std::count_if(parts_.begin(), parts_.end(), is_body)) * body->output.copies;
      body_counts_ = {end.report.counts.pages, 0, end.report.counts.sheets * sets};
    }
    progress.pages = body_counts_.pages;
    progress.sheets = body_counts_.sheets;
    if (!failure) return;
    progress.outcome = failure->problem().canceled ? Outcome::canceled : Outcome::failed;
    progress.message = failure->what();
  }

  void send_next() {
    if (run_.steering.stopped()) throw run_.steering.stop_failure();
    Ticket part = parts_[position_.part];
    // The body is made before a banner goes out, so that a broken document wastes no sheet.
    if (position_ == SendPosition{} && !is_body(part) && !streams(plan_job(part))) body_file();
    if (part.part == Part::closing) describe_outcome(part, std::nullopt);
    const FilterReport report = send_printer_job(part, position_.paper_run);
    position_ = report.more_paper ? SendPosition{position_.part, position_.paper_run + 1}
                                  : SendPosition{position_.part + 1};
    if (part.pass != Pass::fronts) return observer_.delivered(ticket_, position_);
    // The wait for the turning is stored together with the end of the fronts, so no crash can skip it.
    if (report.has_backs) result_.backs = ticket_;
    position_ = {static_cast<int>(parts_.size())};
  }

  /// After the document has failed or been cancelled, only the end banner follows, and only if something came
  /// before it.
  void close_after(const Failure& failure) {
    const bool begun = position_ != SendPosition{} || body_counts_.sheets > 0;
    if (failure.fault() != Fault::document || !begun || parts_.back().part != Part::closing ||
        parts_[position_.part].part == Part::closing) {
      return;
    }
    try {
      Ticket closing = parts_.back();
      describe_outcome(closing, failure);
      send_printer_job(closing, 0);
    } catch (const Failure& later) {
      add_warnings({std::string("The end banner was not printed. ") + later.what()});
    }
  }

  std::unique_ptr<PrinterLink> open_link(const LinkContext& context) const {
    if (destination_.device.speaks_ipp()) return std::make_unique<IppLink>(context);
    if (destination_.device.transport == Transport::socket) return std::make_unique<SocketLink>(context);
    return std::make_unique<BackendLink>(context);
  }

  FilterReport send_printer_job(const Ticket& part, int paper_run) {
    const ChainPlan plan = plan_for(part, paper_run);
    const auto resumed = std::exchange(in_transit_, std::nullopt);
    const auto link = open_link({plan, ticket_, destination_, observer_, run_.steering, run_.folder()});
    const auto take_notes = [&] {
      result_.fate = link->fate();
      result_.confirmed = result_.confirmed && link->confirms();
      add_warnings(link->warnings());
    };
    PipelineEnd end;
    try {
      end = resumed ? resume(*link, plan, *resumed) : transmit(*link, plan, paper_run);
    } catch (const std::exception&) {
      link->withdraw();
      take_notes();
      throw;
    }
    if (!end.whole) link->withdraw();
    take_notes();
    note_report(plan.ticket, end);
    if (end.failure) throw Failure(*end.failure);
    result_.fate = PartFate::not_printed;
    return end.report;
  }

  PipelineEnd transmit(PrinterLink& link, const ChainPlan& plan, int paper_run) {
    const bool body = is_body(plan.ticket);
    PipelineEnd end;
    if (streams(plan)) {
      end = run_.produce(plan, link);
    } else {
      const bool reusable = body && paper_run == 0 && !plan.ticket.manual_duplex;
      const std::filesystem::path file = run_.folder() / (reusable ? "body" : "part");
      end = reusable ? body_file() : produce_file(plan, file);
      if (body && end.failure && run_.steering.stopped()) end.whole = false;
      if (end.whole && std::filesystem::file_size(file) > 0) link.send_file(file, end.report.papers);
    }
    // A rule for the start or the end of a job need not match, and then that part has no sheet.
    if (end.whole && (body || end.report.counts.sheets > 0)) link.finish(counts_of(plan.ticket, end.report));
    return end;
  }

  /// An earlier attempt sent this printer job. The filters run again only for what they report of it.
  PipelineEnd resume(PrinterLink& link, const ChainPlan& plan, const Transmission& transmission) {
    link.adopt(transmission);
    PipelineEnd end = produce_file(plan, "/dev/null");
    if (end.failure && !end.whole) throw Failure(*end.failure);
    link.finish(counts_of(plan.ticket, end.report));
    return end;
  }

  static Counts counts_of(const Ticket& part, const FilterReport& report) {
    return {is_body(part) ? report.counts.pages : 0, report.counts.impressions, report.counts.sheets};
  }

  void note_report(const Ticket& part, const PipelineEnd& end) {
    add_warnings(end.report.warnings);
    if (!is_body(part)) return;
    run_.result.report.format = end.report.format;
    const bool sent = end.whole || result_.fate != PartFate::not_printed;
    if (sent) body_counts_.add({end.report.counts.pages, 0, end.report.counts.sheets * part.output.copies});
  }

  void add_warnings(const std::vector<std::string>& warnings) { run_.result.report.add_warnings(warnings); }

  JobRun& run_;
  const Destination& destination_;
  const DeliveryObserver& observer_;
  DeliveryResult& result_;
  bool raster_input_;
  SendPosition position_;
  std::optional<Transmission> in_transit_;
  bool began_at_start_ = position_ == SendPosition{};
  std::shared_ptr<const Ticket> ticket_;
  std::vector<Ticket> parts_;
  std::optional<PipelineEnd> body_;
  Counts body_counts_;
};

}  // namespace

void send_parts(JobRun& run, const Destination& destination, const DeliveryObserver& observer,
                DeliveryResult& result) {
  PartSender(run, destination, observer, result).send_all();
}

}  // namespace quire
