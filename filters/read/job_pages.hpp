#pragma once

#include <deque>
#include <exception>
#include <filesystem>
#include <vector>

#include "filters/read/reader.hpp"

namespace quire {

/// A page with its position in the job. Numbers count from 1, before "page-ranges" takes any page away.
struct JobPage {
  Page page;
  int number = 1;
  int document = 1;
  int number_in_document = 1;
  /// These say whether it is the first or last of the pages that print. `last` is worked out only if a rule
  /// asks for it.
  bool first = false;
  bool last = false;
};

/// Supplies the pages of a job's documents that are to print. It reads no further ahead than the policy
/// needs.
class JobPages {
 public:
  /// If `files` is empty, the document is read from standard input.
  JobPages(const std::vector<std::filesystem::path>& files, const Ticket& ticket, Waiter& waiter,
           const Typesetter& typesetter);

  [[nodiscard]] const std::vector<DocumentFormat>& formats() const { return formats_; }
  /// Returns the number of copies to make. It is 1 for raster input, whose pages the client has already
  /// repeated.
  [[nodiscard]] int copies() const { return copies_; }

  /// Throws a Failure if a document is broken or has no page, or if no page at all is selected.
  std::optional<JobPage> next();

  /// These count the pages read and selected so far. If the ticket `needs_all_pages`, they are the final
  /// totals from the first page on.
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

/// Returns whether the job ends with added sheets, such as an end banner, which can say that it failed.
bool has_closing_sheets(const Ticket& ticket);

}  // namespace quire
