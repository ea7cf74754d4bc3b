#include "scheduler/audit/usage_report.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace quire {
namespace {

AuditRecord usage_members(const Usage& usage) {
  return {{"jobs", usage.jobs},
          {"pages", usage.pages},
          {"impressions", usage.impressions},
          {"sheets", usage.sheets},
          {"charged_sides", usage.charged.sides},
          {"color_sides", usage.charged.color_sides},
          {"cost", units_of(usage.charged.cost)}};
}

}  // namespace

UsageEntry usage_in(const AuditRecord& record) {
  // A log that has been tampered with may hold anything, and has to stay readable.
  const auto count = [&](const char* name) -> std::int64_t {
    const auto found = record.find(name);
    return found != record.end() && found->is_number_integer() ? found->get<int>() : 0;
  };
  const auto text = [&](const char* name) {
    const auto found = record.find(name);
    return found != record.end() && found->is_string() ? found->get<std::string>() : "";
  };
  return {text("user"),
          {},
          text("queue"),
          text("queue"),
          parse_day(text("finished").substr(0, 10)).value_or(Day()),
          {1, count("pages"), count("impressions"), count("sheets")}};
}

UsageReport report_usage(const std::filesystem::path& state_dir, const AuditFilter& filter) {
  constexpr std::size_t day_length = 10;
  filter.check();
  UsageReport report;
  if (!std::filesystem::exists(state_dir / "jobs.db")) return report;
  if (filter.title.empty() && filter.state.empty() && filter.since.size() <= day_length &&
      filter.until.size() <= day_length) {
    JobStore store(state_dir);
    if (!store.note(usage_filled_note).empty())
      return store.usage().report({filter.user, filter.queue, filter.since, filter.until});
  }
  read_audit(state_dir, "", [&](const AuditRecord& record) {
    if (filter.takes(record)) report.add(usage_in(record));
  });
  return report;
}

nlohmann::ordered_json usage_json(const UsageReport& report, const std::string& currency) {
  AuditRecord view{{"total", usage_members(report.total)}, {"currency", currency}};
  for (std::size_t subject = 0; subject < report.by.size(); ++subject) {
    AuditRecord rows = AuditRecord::array();
    for (const auto& [name, usage] : report.by.at(subject)) {
      rows.push_back({{"name", name}});
      rows.back().update(usage_members(usage));
    }
    view[std::string(keywords(UsageBy{}).at(subject)) + "s"] = std::move(rows);
  }
  return view;
}

std::string usage_csv(const UsageReport& report) {
  std::string text =
      "\xef\xbb\xbf"
      "by,name,jobs,pages,impressions,sheets,charged_sides,color_sides,cost\r\n";
  for (std::size_t subject = 0; subject < report.by.size(); ++subject) {
    for (const auto& [name, usage] : report.by.at(subject)) {
      text += fmt::format("{},{},{},{},{},{},{},{},{}\r\n", keywords(UsageBy{}).at(subject), csv_cell(name),
                          usage.jobs, usage.pages, usage.impressions, usage.sheets, usage.charged.sides,
                          usage.charged.color_sides, money_text(usage.charged.cost, ""));
    }
  }
  return text;
}

}  // namespace quire
