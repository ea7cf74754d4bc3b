#include "scheduler/store/usage_store.hpp"

#include <fmt/core.h>
#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr std::string_view usage_columns = "jobs, pages, impressions, sheets, sides, color_sides, cost";

std::string adding_up(std::string_view table, int keys, std::string_view columns) {
  std::string values = "?";
  std::vector<std::string> sums;
  for (const auto& column : split(columns, ','))
    sums.push_back(fmt::format("{0} = {0} + excluded.{0}", trim(column)));
  for (std::size_t count = keys + sums.size(); count > 1; --count) values += ", ?";
  return fmt::format("INSERT INTO {} VALUES ({}) ON CONFLICT DO UPDATE SET {}", table, values,
                     join(sums, ", "));
}

Amounts amounts_at(const Database::Row& row, int first) {
  return {row.integer(first), row.integer(first + 1), row.integer(first + 2)};
}

Usage usage_at(const Database::Row& row, int first) {
  return {row.integer(first), row.integer(first + 1), row.integer(first + 2), row.integer(first + 3),
          amounts_at(row, first + 4)};
}

/// The first and the last day that a query covers, as text that sorts with real days.
std::pair<std::string, std::string> days_of(const UsageQuery& query) {
  return {query.since + std::string("0000-01-01").substr(query.since.size()),
          query.until + std::string("9999-12-31").substr(query.until.size())};
}

}  // namespace

// "usage_totals" has a row for each subject in each month and on each day, for all queues and for each one.
// A report adds up whole months, and days only at its ends. "usage_days" serves a report on certain users.
const char* const UsageStore::schema =
    "CREATE TABLE usage_totals (queue TEXT, monthly INTEGER, period TEXT, subject INTEGER, name TEXT, jobs "
    "INTEGER, pages INTEGER,"
    " impressions INTEGER, sheets INTEGER, sides INTEGER, color_sides INTEGER, cost INTEGER,"
    " PRIMARY KEY (queue, monthly, period, subject, name)) WITHOUT ROWID;"
    "CREATE TABLE usage_days (user TEXT, day TEXT, queue TEXT, printer TEXT, group_names TEXT, jobs INTEGER, "
    "pages INTEGER,"
    " impressions INTEGER, sheets INTEGER, sides INTEGER, color_sides INTEGER, cost INTEGER,"
    " PRIMARY KEY (user, day, queue, printer, group_names)) WITHOUT ROWID;"
    "CREATE TABLE usage_names (subject INTEGER, name TEXT, PRIMARY KEY (subject, name)) WITHOUT ROWID;"
    "CREATE TABLE accounts (user TEXT, day TEXT, sides INTEGER, color_sides INTEGER, cost INTEGER,"
    " granted_sides INTEGER, granted_color_sides INTEGER, granted_cost INTEGER, PRIMARY KEY (user, day)) "
    "WITHOUT ROWID;";

void UsageStore::add(const UsageEntry& entry) {
  static const std::string into_totals = adding_up("usage_totals", 5, usage_columns);
  static const std::string into_days = adding_up("usage_days", 5, usage_columns);
  static const std::string into_accounts =
      adding_up("accounts", 2, "sides, color_sides, cost, granted_sides, granted_color_sides, granted_cost");
  const Usage& usage = entry.usage;
  const Amounts& used = usage.charged;
  if (used != Amounts{} || entry.granted != Amounts{}) {
    database_.run(into_accounts,
                  {ascii_lower(entry.user), day_text(local_day(entry.time)), used.sides, used.color_sides,
                   used.cost, entry.granted.sides, entry.granted.color_sides, entry.granted.cost});
  }
  if (usage.jobs == 0) return;
  const auto add_row = [&](const std::string& sql, Database::Value a, Database::Value b, Database::Value c,
                           Database::Value d, Database::Value e) {
    database_.run(sql, {a, b, c, d, e, usage.jobs, usage.pages, usage.impressions, usage.sheets, used.sides,
                        used.color_sides, used.cost});
  };
  const std::string day = day_text(std::chrono::floor<std::chrono::days>(entry.time));
  add_row(into_days, entry.user, day, entry.queue, entry.printer, join(entry.groups, "\n"));
  for (const auto& [subject, name] :
       {std::pair(UsageBy::user, &entry.user), std::pair(UsageBy::queue, &entry.queue)})
    database_.run("INSERT OR IGNORE INTO usage_names VALUES (?, ?)",
                  {static_cast<std::int64_t>(subject), *name});
  UsageReport single;
  single.add(entry);
  for (std::int64_t subject = 0; subject < std::ssize(single.by); ++subject) {
    for (const auto& [name, sum] : single.by.at(subject)) {
      for (const std::string& queue : {std::string(), "=" + entry.queue}) {
        add_row(into_totals, queue, std::int64_t{0}, day, subject, name);
        add_row(into_totals, queue, std::int64_t{1}, day.substr(0, 7), subject, name);
      }
    }
  }
}

std::vector<std::string> UsageStore::names(UsageBy subject, const std::string& pattern) {
  std::vector<std::string> found;
  database_.run("SELECT name FROM usage_names WHERE subject = ?", {static_cast<std::int64_t>(subject)},
                [&](const Database::Row& row) {
                  if (matches_pattern(pattern, row.text(0))) found.push_back(row.text(0));
                });
  return found;
}

void UsageStore::add_totals(UsageReport& report, const std::string& queue, const std::string& first,
                            const std::string& last) {
  static const std::string sql = fmt::format(
      "SELECT subject, name, {} FROM usage_totals WHERE queue = ? AND monthly = ? AND period BETWEEN ? AND ?",
      usage_columns);
  const auto add = [&](bool monthly, const std::string& from, const std::string& to) {
    database_.run(sql, {queue, std::int64_t{monthly ? 1 : 0}, from, to}, [&](const Database::Row& row) {
      const auto subject = static_cast<std::size_t>(row.integer(0));
      if (subject < report.by.size()) report.by.at(subject)[row.text(1)] += usage_at(row, 2);
      if (subject == static_cast<std::size_t>(UsageBy::day)) report.total += usage_at(row, 2);
    });
  };
  const std::string first_month = first.substr(0, 7);
  const std::string last_month = last.substr(0, 7);
  const bool starts_month = first.ends_with("-01");
  const bool ends_month = last.ends_with("-31");
  if (first_month >= last_month && !(starts_month && ends_month)) return add(false, first, last);
  if (!starts_month) add(false, first, first_month + "-31");
  if (!ends_month) add(false, last_month + "-01", last);
  // A month sorts before its days, and after "YYYY-M" with the last digit one lower and anything behind it.
  std::string before_last = last_month;
  --before_last.back();
  add(true, starts_month ? first_month : first_month + "-", ends_month ? last_month : before_last + "~");
}

void UsageStore::add_days_of(UsageReport& report, const std::string& user, const UsageQuery& query) {
  static const std::string sql = fmt::format(
      "SELECT day, queue, printer, group_names, {} FROM usage_days WHERE user = ? AND day BETWEEN ? AND ?",
      usage_columns);
  const auto [first, last] = days_of(query);
  database_.run(sql, {user, first, last}, [&](const Database::Row& row) {
    UsageEntry entry{user,
                     split(row.text(3), '\n'),
                     row.text(1),
                     row.text(2),
                     parse_day(row.text(0)).value_or(Day()),
                     usage_at(row, 4)};
    std::erase(entry.groups, "");
    if (query.queue.empty() || matches_pattern(query.queue, entry.queue)) report.add(entry);
  });
}

UsageReport UsageStore::report(const UsageQuery& query) {
  UsageReport report;
  const auto [first, last] = days_of(query);
  if (!query.user.empty() && query.user != "*") {
    for (const auto& user : names(UsageBy::user, query.user)) add_days_of(report, user, query);
  } else if (!query.queue.empty()) {
    for (const auto& queue : names(UsageBy::queue, query.queue)) add_totals(report, "=" + queue, first, last);
  } else {
    add_totals(report, "", first, last);
  }
  return report;
}

UserAccount UsageStore::account(const std::string& user, Day since) {
  UserAccount account;
  database_.run("SELECT * FROM accounts WHERE user = ? AND day >= ?", {ascii_lower(user), day_text(since)},
                [&](const Database::Row& row) {
                  account[parse_day(row.text(1)).value_or(Day())] = {amounts_at(row, 2), amounts_at(row, 5)};
                });
  return account;
}

}  // namespace quire
