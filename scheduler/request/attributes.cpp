#include "scheduler/request/attributes.hpp"

#include <cups/cups.h>

#include <span>

#include "core/base/text.hpp"

namespace quire {

JobAttributes parse_attributes(std::string_view options) {
  cups_option_t* parsed = nullptr;
  const int count = cupsParseOptions(std::string(options).c_str(), 0, &parsed);
  JobAttributes attributes;
  for (const auto& option : std::span(parsed, count)) attributes[option.name] = option.value;
  cupsFreeOptions(count, parsed);
  return attributes;
}

std::vector<JobAttributes> parse_collections(std::string_view value) {
  std::vector<JobAttributes> collections;
  for (value = trim(value); value.starts_with('{');) {
    std::size_t end = 0;
    for (int depth = 0; end < value.size(); ++end) {
      depth += value[end] == '{' ? 1 : value[end] == '}' ? -1 : 0;
      if (depth == 0) break;
    }
    if (end == value.size()) return {};
    collections.push_back(parse_attributes(value.substr(1, end - 1)));
    value.remove_prefix(end + 1);
    if (value.starts_with(',')) value.remove_prefix(1);
  }
  if (!value.empty()) return {};
  return collections;
}

JobAttributes with_set(JobAttributes attributes, const JobAttributes& set) {
  const std::multimap<std::string_view, const char*> rivals{
      {"media", "media-col"},
      {"media", "overrides"},
      {"media-col", "media"},
      {"media-col", "overrides"},
      {"orientation-requested", "overrides"},
      {"finishings", "finishings-col"},
      {"finishings-col", "finishings"},
      {"presentation-direction-number-up", "number-up-layout"},
      {"job-sheets", "job-sheets-col"},
      {"sheet-collate", "multiple-document-handling"},
      {"multiple-document-handling", "sheet-collate"}};
  for (const auto& [name, rival] : rivals) {
    if (set.contains(std::string(name))) attributes.erase(rival);
  }
  for (const auto& [name, value] : set) attributes[name] = value;
  return attributes;
}

JobAttributes in_gray(JobAttributes attributes) {
  attributes["print-color-mode"] = "monochrome";
  return attributes;
}

}  // namespace quire
