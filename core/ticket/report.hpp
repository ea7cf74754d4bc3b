#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/failure.hpp"

namespace quire {

/// What the filters tell whoever runs them, in the lines of filter(7) on standard error.
struct FilterReport {
  /// Of the documents, before ranges and copies.
  int pages = 0;
  /// Sides and sheets written so far, with banners, blank backs and copies.
  int impressions = 0;
  int sheets = 0;
  /// The MIME type of the last document, from its content.
  std::string format;
  /// Of the first failure.
  std::string reason;
  std::string message;
  /// The job failed or was cancelled part-way, but the output was closed with an end banner that says so,
  /// and should reach the printer.
  bool closed = false;
  std::vector<std::string> warnings;

  /// Takes in one line, without its line feed. Lines of other kinds are passed over.
  void read(std::string_view line);
};

// The filters' side of it.
void report_format(std::string_view mime_type);
void report_progress(int pages, int impressions, int sheets);
void report_warning(std::string_view sentence);
void report_failure(const Failure& failure);
void report_closed();

}  // namespace quire
