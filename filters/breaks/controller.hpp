#pragma once

#include "filters/breaks/additional_data.hpp"
#include "filters/impose/imposer.hpp"
#include "filters/read/job_pages.hpp"

namespace quire {

/// Applies the break rules to the pages on their way from the reader to the imposer. The reader is paused for
/// as long as a call here lasts: at each command that matches a rule, the rule's additional data is read, and
/// then the command goes on.
class BreakController {
 public:
  BreakController(const Ticket& ticket, const JobPages* pages, const DrawingResources& resources,
                  Waiter& waiter, Imposer::Emit emit);

  void start_job(const JobPage& first);
  void take_page(JobPage page);
  [[nodiscard]] Imposer& imposer() { return imposer_; }
  /// After a failure, only banners are inserted.
  void end_job(const Progress& progress);
  /// Lets job-end rules look at the last page, where this run does not print it.
  void note_last_page(JobPage page) { last_ = std::move(page); }

 private:
  [[nodiscard]] MarkFacts facts_now() const;
  [[nodiscard]] bool fires_on_page(std::size_t index, const JobPage& page) const;
  [[nodiscard]] MarkedPage with_paper(const JobPage& page) const;
  void insert_at_job(Command command, const JobPage* page, const MarkFacts& facts);

  const Ticket& ticket_;
  const JobPages* pages_;
  /// Every page of a job is marked with the same time.
  std::chrono::system_clock::time_point started_ = std::chrono::system_clock::now();
  AdditionalData data_;
  Imposer imposer_;
  std::optional<JobPage> last_;
};

}  // namespace quire
