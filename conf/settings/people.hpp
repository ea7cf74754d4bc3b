#pragma once

#include <string>
#include <vector>

namespace quire {

class Section;

/// Users by their names, which may have `*` and `?` in them, and by their groups.
struct People {
  std::vector<std::string> users;
  std::vector<std::string> groups;

  [[nodiscard]] bool empty() const { return users.empty() && groups.empty(); }
  [[nodiscard]] bool has_user(const std::string& name) const;
  [[nodiscard]] bool has_group(const std::vector<std::string>& memberships) const;
  [[nodiscard]] bool includes(const std::string& name, const std::vector<std::string>& memberships) const {
    return has_user(name) || has_group(memberships);
  }
};

/// Reads a list, or one value, that may be absent but not empty.
std::vector<std::string> read_filled_list(const Section& section, std::string_view key);

}  // namespace quire
