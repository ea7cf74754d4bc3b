#include "conf/settings/job_rule.hpp"

#include <fmt/core.h>
#include <algorithm>
#include "conf/settings/network.hpp"
#include "conf/settings/values.hpp"
#include "core/base/text.hpp"
#include "core/policy/document_format.hpp"

namespace quire {
namespace {

constexpr std::size_t most_job_rules = 200;
constexpr std::chrono::hours longest_duplicate_time{1};

CountRange checked_range(const Section& rule, const std::string& subject, CountRange range) {
  if (range.least && range.most && *range.least > *range.most)
    rule.fail("max_" + subject,
              fmt::format(R"("max_{0}" is less than "min_{0}", so no job could match.)", subject));
  return range;
}

CountRange read_count_range(const Section& rule, const std::string& subject) {
  return checked_range(
      rule, subject,
      {rule.integer("min_" + subject, 0, 1 << 30), rule.integer("max_" + subject, 0, 1 << 30)});
}

std::optional<int> minutes_in(std::string_view text) {
  const auto parts = split(trim(text), ':');
  const auto hour = parse_integer(parts.front()).value_or(-1);
  const auto minute = parts.size() == 2 && parts[1].size() == 2 ? parse_integer(parts[1]).value_or(-1) : -1;
  if (hour < 0 || hour > 24 || minute < 0 || minute > (hour == 24 ? 0 : 59)) return std::nullopt;
  return static_cast<int>(hour * 60 + minute);
}

std::vector<TimeOfDay> read_times(const Section& rule) {
  std::vector<TimeOfDay> times;
  for (const auto& text : read_filled_list(rule, "time")) {
    const auto ends = split(text, '-');
    const auto from = ends.size() == 2 ? minutes_in(ends[0]) : std::nullopt;
    const auto until = from ? minutes_in(ends[1]) : std::nullopt;
    if (!from || !until || *from == *until)
      rule.fail("time",
                fmt::format(R"("{}" is not a stretch of the day such as "18:00-07:30".)", clean_text(text)));
    times.push_back({*from, *until});
  }
  return times;
}

std::vector<int> read_days(const Section& rule) {
  const std::vector<std::string> names{"sunday",   "monday", "tuesday", "wednesday",
                                       "thursday", "friday", "saturday"};
  std::vector<int> days;
  for (const auto& given : read_filled_list(rule, "days")) {
    const auto shortened = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
      return name.substr(0, 3) == ascii_lower(given);
    });
    const std::string name = shortened != names.end() ? *shortened : rule.one_of("days", given, names);
    days.push_back(static_cast<int>(std::find(names.begin(), names.end(), name) - names.begin()));
  }
  return days;
}

std::vector<std::string> read_formats(const Section& rule) {
  std::map<std::string, std::string> types;
  for (const auto& type : all_keywords<DocumentFormat>()) {
    if (type.starts_with("application/vnd") || type.ends_with("stream")) continue;
    types[type] = types[type == "text/plain" ? "text" : type.substr(type.find('/') + 1)] = type;
  }
  std::vector<std::string> names;
  names.reserve(types.size());
  for (const auto& [name, type] : types) names.push_back(name);
  std::vector<std::string> formats;
  for (const auto& given : read_filled_list(rule, "format"))
    formats.push_back(types.at(rule.one_of("format", given, names)));
  return formats;
}

RuleConditions read_rule_conditions(const Section& rule) {
  const auto size = [&](const char* key) -> std::optional<std::int64_t> {
    const auto bytes = rule.bytes(key);
    return bytes ? std::optional(static_cast<std::int64_t>(*bytes)) : std::nullopt;
  };
  return {.people = {read_filled_list(rule, "user"), read_filled_list(rule, "group")},
          .except = {read_filled_list(rule, "except_user"), read_filled_list(rule, "except_group")},
          .networks = read_network_list(rule, "network"),
          .except_networks = read_network_list(rule, "except_network"),
          .titles = read_filled_list(rule, "title"),
          .times = read_times(rule),
          .days = read_days(rule),
          .formats = read_formats(rule),
          .color_mode = rule.choice<ColorMode>("color_mode"),
          .media = read_media_list(rule, "media").value_or(std::vector<Media>{}),
          .copies = read_count_range(rule, "copies"),
          .bytes = checked_range(rule, "size", {size("min_size"), size("max_size")}),
          .pages = read_count_range(rule, "pages"),
          .sides = read_count_range(rule, "sides"),
          .color_sides = read_count_range(rule, "color_sides")};
}

void read_rule_actions(const Section& section, JobRule& rule) {
  rule.set = read_job_attributes(section, "set");
  assign(rule.route, section.text("route"));
  assign(rule.hold, section.flag("hold"));
  rule.deny = trim(clean_text(section.text("deny").value_or(""), 250));
  assign(rule.drop_duplicates, section.duration("drop_duplicates"));
  if (rule.drop_duplicates > longest_duplicate_time)
    section.fail("drop_duplicates", R"("drop_duplicates" is at most 1h.)");
  const bool does_more =
      !rule.set.empty() || !rule.route.empty() || rule.hold || rule.drop_duplicates.count() > 0;
  if (section.has("deny") && (rule.deny.empty() || does_more))
    section.fail("deny",
                 R"("deny" is the sentence that the user is given, and a rule with it does nothing else.)");
  if (!does_more && rule.deny.empty())
    section.fail("set",
                 R"(The rule does nothing. Give it "set", "route", "hold", "deny" or "drop_duplicates".)");
}

}  // namespace

std::vector<JobRule> read_job_rules(const Section& queue, const std::string& queue_name) {
  std::vector<JobRule> rules;
  for (const Section& section : queue.tables("rule")) {
    if (rules.size() == most_job_rules)
      section.fail("rule", fmt::format("A queue has at most {} rules.", most_job_rules));
    section.allow_only({"name",
                        "user",
                        "group",
                        "except_user",
                        "except_group",
                        "network",
                        "except_network",
                        "title",
                        "time",
                        "days",
                        "format",
                        "color_mode",
                        "media",
                        "min_copies",
                        "max_copies",
                        "min_size",
                        "max_size",
                        "min_pages",
                        "max_pages",
                        "min_sides",
                        "max_sides",
                        "min_color_sides",
                        "max_color_sides",
                        "set",
                        "route",
                        "hold",
                        "deny",
                        "drop_duplicates"});
    const std::string name = clean_text(
        section.text("name").value_or(fmt::format("{} rule {}", queue_name, rules.size() + 1)), 127);
    read_rule_actions(section, rules.emplace_back(JobRule{name, read_rule_conditions(section)}));
  }
  return rules;
}

}  // namespace quire
