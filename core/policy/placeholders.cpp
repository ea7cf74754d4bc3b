#include "core/policy/placeholders.hpp"

namespace quire {

std::string fill_placeholders(std::string_view pattern,
                              const std::function<std::string(std::string_view)>& value_of) {
  std::string text;
  while (!pattern.empty()) {
    const auto close = pattern.starts_with('{') ? pattern.find_first_of("{}", 1) : std::string_view::npos;
    if (pattern.starts_with("{{") || pattern.starts_with("}}")) {
      text += pattern[0];
      pattern.remove_prefix(2);
    } else if (close != std::string_view::npos && pattern[close] == '}') {
      text += value_of(pattern.substr(1, close - 1));
      pattern.remove_prefix(close + 1);
    } else {
      text += pattern[0];
      pattern.remove_prefix(1);
    }
  }
  return text;
}

std::vector<std::string> placeholders_in(std::string_view pattern) {
  std::vector<std::string> names;
  fill_placeholders(pattern, [&](std::string_view name) { return names.emplace_back(name); });
  return names;
}

std::vector<std::string> job_placeholders() {
  return {"user", "identity", "title",  "job",    "queue",   "host",  "date",    "time", "zone",
          "page", "pages",    "copies", "sheets", "outcome", "trace", "printer", "cost"};
}

}  // namespace quire
