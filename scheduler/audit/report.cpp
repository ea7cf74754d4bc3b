#include "scheduler/audit/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

std::vector<std::string> csv_columns() {
  std::vector<std::string> columns{"record"};
  const AuditRecord sample = audit_record({});
  for (const auto& member : sample.items()) columns.push_back(member.key());
  columns.emplace_back("hash");
  return columns;
}

std::string member_text(const AuditRecord& record, const std::string& name) {
  const auto found = record.find(name);
  if (found == record.end() || found->is_null()) return "";
  return found->is_string() ? found->get<std::string>() : found->dump();
}

bool starts_a_time(std::string_view text) {
  constexpr std::string_view shape = "0000-00-00T00:00:00Z";
  const auto fits = [](unsigned char given, unsigned char wanted) {
    return wanted == '0' ? std::isdigit(given) != 0 : given == wanted;
  };
  return text.size() <= shape.size() && std::equal(text.begin(), text.end(), shape.begin(), fits) &&
         (text.empty() || text.size() == shape.size() || shape[text.size()] != '0');
}

}  // namespace

void AuditFilter::check() const {
  for (const auto& time : {since, until}) {
    if (!starts_a_time(time))
      throw Failure(
          fmt::format("\"{}\" is not a date such as 2031-05-17 or 2031-05-17T09:30.", clean_text(time)));
  }
  const std::vector<std::string> ends{"completed", "canceled", "aborted"};
  if (!state.empty() && std::count(ends.begin(), ends.end(), ascii_lower(state)) == 0)
    throw Failure(fmt::format("No job ends as \"{}\". {}", clean_text(state), suggestion(state, ends)));
}

bool AuditFilter::takes(const AuditRecord& record) const {
  const auto matches = [&](const std::string& pattern, const char* name) {
    return pattern.empty() || matches_pattern(pattern, member_text(record, name));
  };
  const std::string ended = member_text(record, "finished");
  return matches(user, "user") && matches(queue, "queue") && matches(state, "state") &&
         matches("*" + title + "*", "title") && ended >= since && ended.substr(0, until.size()) <= until;
}

std::string csv_cell(std::string_view text) {
  std::string cell = "\"";
  // A spreadsheet set to another separator, or one that skips spaces, starts a cell at those places too.
  bool at_start = true;
  for (const char letter : text) {
    if (at_start && std::string_view("=+-@").find(letter) != std::string_view::npos) cell += '\'';
    at_start = std::string_view(";\t\r\n").find(letter) != std::string_view::npos ||
               (at_start && (letter == ' ' || letter == '"'));
    cell.append(letter == '"' ? 2 : 1, letter);
  }
  return cell + '"';
}

std::string audit_csv_heading() {
  return "\xef\xbb\xbf" + join(csv_columns(), ",") + "\r\n";
}

std::string audit_csv_row(const AuditRecord& record) {
  static const auto columns = csv_columns();
  std::vector<std::string> cells;
  cells.reserve(columns.size());
  for (const auto& column : columns) cells.push_back(csv_cell(member_text(record, column)));
  return join(cells, ",") + "\r\n";
}

}  // namespace quire
