#pragma once

#include <deque>
#include <exception>
#include <filesystem>
#include <vector>

#include "filters/read/reader.hpp"

namespace quire {

/// A page, and where it stands in its job. Numbers count from 1, before "page-ranges" takes any page away.
struct JobPage {
  Page page;
  int number = 1;
  int document = 1;
  int number_in_document = 1;
  /// Of the pages that print. `last` is known only if a rule asks for it.
  bool first = false;
  bool last = false;
};

/// The pages of a job's documents that are to print. It reads no further ahead than the policy needs.
class JobPages {
 public:
  /// No `files` stand for standard input.
  JobPages(const std::vector<std::filesystem::path>& files, const Ticket& ticket, Waiter& waiter,
           const Typesetter& typesetter);

  [[nodiscard]] const std::vector<DocumentFormat>& formats() const { return formats_; }
  /// The copies to make: none more of raster, whose pages the client has repeated already.
  [[nodiscard]] int copies() const { return copies_; }

  /// Throws a Failure if a document is broken or has no page, or if no page at all is selected.
  std::optional<JobPage> next();

  /// So far. Both are totals from the first page on where `needs_all_pages`.
  [[nodiscard]] int read() const { return read_; }
  [[nodiscard]] int selected() const { return selected_; }

 private:
  Reader open_next();
  bool read_ahead();

  ReadContext context_;
  std::deque<Input> inputs_;
  std::vector<DocumentFormat> formats_;
  int copies_ = 1;
  std::size_t lookahead_ = 1;
  Reader reader_;
  std::deque<JobPage> ahead_;
  std::exception_ptr held_failure_;
  int document_ = 0;
  int in_document_ = 0;
  int read_ = 0;
  int selected_ = 0;
};

/// Whether the job ends with sheets of its own, which can say that it failed.
bool has_closing_sheets(const Ticket& ticket);

}  // namespace quire
