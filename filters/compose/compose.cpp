#include "filters/compose/compose.hpp"

#include <unistd.h>

#include "core/ticket/report.hpp"
#include "filters/breaks/controller.hpp"
#include "filters/breaks/matching.hpp"
#include "filters/write/logos.hpp"
#include "filters/write/sheet_writer.hpp"

namespace quire {
namespace {

constexpr std::chrono::milliseconds report_interval{50};

std::unique_ptr<SheetWriter> writer_for(const FilterCall& job, Waiter& waiter) {
  const auto depth = from_keyword<SurveyDepth>(job.options);
  return depth ? make_survey_writer(job.ticket, waiter, *depth)
               : make_writer(job.ticket, waiter, STDOUT_FILENO);
}

class Composition {
 public:
  explicit Composition(const FilterCall& job)
      : ticket_(ticket_for_imposing(job.ticket)),
        sequence_(job.ticket, [this](Side side) { send(std::move(side)); }),
        writer_(writer_for(job, waiter_)),
        pages_(ticket_.part == Part::closing && !closing_needs_last_page(ticket_)
                   ? nullptr
                   : std::make_unique<JobPages>(job.files, ticket_, waiter_, typesetter_)),
        controller_(ticket_, pages_.get(), resources_, waiter_,
                    [this](PlannedSide side) { sequence_.add(std::move(side)); }) {}

  void run() {
    if (ticket_.part == Part::closing) {
      while (auto page = pages_ ? pages_->next() : std::nullopt) controller_.note_last_page(std::move(*page));
      controller_.end_job(ticket_.progress);
    } else if (ticket_.part == Part::opening) {
      controller_.start_job(*pages_->next());
    } else {
      print_body();
    }
    sequence_.finish();
    writer_->finish();
    report();
  }

 private:
  [[nodiscard]] bool has_enough() const { return sequence_.complete() || !writer_->wants_more(); }

  void note_size(const Page& page) {
    // A picture is scaled to whatever paper the job has.
    if (page.scale_to_fit || std::exchange(last_size_, page.size) == page.size) return;
    if (const auto media =
            find_media(Length::from_points(page.size.width), Length::from_points(page.size.height)))
      report_page_size(*media);
  }

  void print_body() {
    const DocumentFormat format = pages_->formats().front();
    if (ticket_.merge ? !ticket_.merge->background.empty()
                      : !is_raster(format) && format != DocumentFormat::text)
      writer_->warm_up();
    std::optional<JobPage> page = pages_->next();
    try {
      controller_.start_job(*page);
      for (; page; page = has_enough() ? std::nullopt : pages_->next()) {
        note_size(page->page);
        controller_.take_page(std::move(*page));
      }
      if (!has_enough()) controller_.imposer().finish();
      writer_->drain();
    } catch (const std::exception& error) {
      close_after(as_failure(error));
      throw;
    }
    controller_.end_job(progress(Outcome::completed, ""));
  }

  /// The pages before a fault in the document still print, and the end banner says what happened.
  void close_after(const Failure& failure) {
    // After any other fault the job will be tried again, so a banner that says it failed would be wrong.
    if (failure.fault() != Fault::document || ticket_.manual_duplex) return;
    const bool canceled = failure.problem().canceled;
    const auto attempt = [](const auto& step) {
      try {
        step();
      } catch (const std::exception& later) {
        report_warning(later.what());
      }
    };
    if (!waiter_.interrupted()) {
      attempt([&] {
        controller_.imposer().salvage();
        if (writer_->has_pages()) writer_->drain();
      });
    }
    if (writer_->sent().pages == 0 && !writer_->has_output()) return;
    attempt([&] {
      sequence_.abandon();
      writer_->abandon();
      if (!has_closing_sheets(ticket_)) return;
      controller_.end_job(progress(canceled ? Outcome::canceled : Outcome::failed, failure.what()));
      writer_->finish();
      report_closed();
    });
    report();
  }

  [[nodiscard]] Progress progress(Outcome outcome, std::string message) const {
    const Counts& counts = outcome == Outcome::completed ? sequence_.planned() : writer_->sent();
    return {counts.pages, counts.sheets, pages_->copies(), outcome, std::move(message)};
  }

  void send(Side side) {
    waiter_.check();
    if (writer_->wants_more()) writer_->add(std::move(side));
    if (std::chrono::steady_clock::now() >= next_report_) report();
  }

  void report() {
    next_report_ = std::chrono::steady_clock::now() + report_interval;
    report_progress({pages_ ? pages_->read() : ticket_.progress.pages, writer_->sent().impressions,
                     writer_->sent().sheets});
  }

  const Ticket ticket_;
  SideSequence sequence_;
  Waiter waiter_;
  Typesetter typesetter_;
  DrawingResources resources_{typesetter_, logo_source(ticket_, waiter_)};
  std::unique_ptr<SheetWriter> writer_;
  std::unique_ptr<JobPages> pages_;
  BreakController controller_;
  Size last_size_;
  std::chrono::steady_clock::time_point next_report_;
};

}  // namespace

void compose(const FilterCall& job) {
  Composition(job).run();
}

}  // namespace quire
