#include "conf/settings/people.hpp"

#include <fmt/core.h>
#include <algorithm>
#include "conf/reader/section.hpp"
#include "core/base/text.hpp"

namespace quire {

bool People::has_user(const std::string& name) const {
  return std::any_of(users.begin(), users.end(),
                     [&](const std::string& pattern) { return matches_pattern(pattern, name); });
}

bool People::has_group(const std::vector<std::string>& memberships) const {
  const auto same = [](const std::string& one, const std::string& other) {
    return ascii_lower(one) == ascii_lower(other);
  };
  return std::find_first_of(groups.begin(), groups.end(), memberships.begin(), memberships.end(), same) !=
         groups.end();
}

std::vector<std::string> read_filled_list(const Section& section, std::string_view key) {
  const auto list = section.texts(key);
  if (list && (list->empty() || std::count(list->begin(), list->end(), "") > 0))
    section.fail(key, fmt::format("\"{}\" is empty. Give it a value, or remove it.", key));
  return list.value_or(std::vector<std::string>{});
}

}  // namespace quire
