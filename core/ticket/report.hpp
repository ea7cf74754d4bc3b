#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "core/base/failure.hpp"
#include "core/policy/media.hpp"
#include "core/ticket/counts.hpp"

namespace quire {

/// A place in the output where a side ends, and what the output holds up to there.
struct SideEnd {
  std::uint64_t offset = 0;
  Counts counts;
};

/// What the filters tell whoever runs them, in the lines of filter(7) on standard error.
struct FilterReport {
  /// What has been read and written so far.
  Counts counts;
  /// For output that prints side by side: the end of the last side that was written.
  SideEnd last_side;
  /// The MIME type of the last document, from its content.
  std::string format;
  /// The sizes of the documents' pages, each once, as an inspection finds them.
  std::vector<Media> page_sizes;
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
};

// A filter writes its report with these.
void report_format(std::string_view mime_type);
void report_page_size(const Media& media);
void report_progress(const Counts& counts);
void report_side_end(const SideEnd& end);
void report_warning(std::string_view sentence);
void report_failure(const Failure& failure);
void report_closed();

}  // namespace quire
