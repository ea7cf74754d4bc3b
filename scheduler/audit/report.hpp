#pragma once

#include <string>

#include "scheduler/audit/log.hpp"

namespace quire {

/// An empty member lets every record through. Letter case never matters.
struct AuditFilter {
  /// A pattern with `*` and `?`.
  std::string user;
  std::string queue;
  /// Any part of it.
  std::string title;
  std::string state;
  /// The start of a time in UTC, such as 2031-05, 2031-05-17 or 2031-05-17T09:30. Both ends are included.
  std::string since;
  std::string until;

  /// Throws a Failure for a state or a time that no record could have.
  void check() const;
  [[nodiscard]] bool takes(const AuditRecord& record) const;
};

// RFC 4180 in UTF-8. The heading starts with a byte-order mark, without which Excel guesses a code page.

std::string audit_csv_heading();
std::string audit_csv_row(const AuditRecord& record);
/// Quoted, and with an apostrophe before anything that a spreadsheet would take for a formula.
std::string csv_cell(std::string_view text);

}  // namespace quire
