#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "core/base/failure.hpp"
#include "core/policy/media.hpp"
#include "core/ticket/counts.hpp"
#include "core/ticket/side_runs.hpp"

namespace quire {

/// A place in the output where a side ends, and what the output holds up to there.
struct SideEnd {
  std::uint64_t offset = 0;
  Counts counts;
};

/// Consecutive sides of the output that are on the same paper.
struct PaperRun {
  Paper paper;
  /// It counts from 1, and the run lasts until the next one starts.
  int first_side = 1;
};

/// What the filters tell whoever runs them, in the lines of filter(7) on standard error.
struct FilterReport {
  /// What has been read and written so far.
  Counts counts;
  /// For output that prints side by side: the end of the last side that was written.
  SideEnd last_side;
  /// The paper of the output. Each run is reported before any of its bytes is written.
  std::vector<PaperRun> papers;
  /// Whether the job has sheets after the run that the ticket's `paper_run` chose.
  bool more_paper = false;
  /// Whether the fronts that were written have anything on their backs.
  bool has_backs = false;
  /// The MIME type of the last document, from its content.
  std::string format;
  /// The sizes of the documents' pages, each once, as an inspection finds them.
  std::vector<Media> page_sizes;
  /// What a survey has found.
  SideRuns sides;
  /// The first failure that one of Quire's filters reported.
  std::optional<Problem> problem;
  /// The sentence of the first "ERROR" line, which any filter may write.
  std::string message;
  /// The job failed or was cancelled part-way, but the output was closed with an end banner that says so,
  /// and should reach the printer.
  bool closed = false;
  std::vector<std::string> warnings;

  /// Takes in one line, without its line feed. Lines of other kinds are passed over.
  void read(std::string_view line);
  /// Adds those that it does not have yet.
  void add_warnings(const std::vector<std::string>& more);
};

// A filter writes its report with these.
void report_format(std::string_view mime_type);
void report_page_size(const Media& media);
void report_progress(const Counts& counts);
void report_side_end(const SideEnd& end);
void report_paper(const PaperRun& run);
void report_sides(const SideRun& run);
void report_more_paper();
void report_backs();
void report_warning(std::string_view sentence);
void report_failure(const Failure& failure);
void report_closed();

}  // namespace quire
