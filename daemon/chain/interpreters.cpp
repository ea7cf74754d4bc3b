#include "daemon/chain/interpreters.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>

#include "core/base/text.hpp"

namespace quire {

std::int64_t interpreter_ticks(const std::vector<pid_t>& groups) {
  // By proc(5): the name is cut at 15 bytes, and these are the places of fields 5, 14 and 15 after it.
  constexpr std::string_view name = " (quire-ghostscri) ";
  constexpr std::size_t group = 2, user_time = 11, system_time = 12;
  std::int64_t ticks = 0;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc", ignored)) {
    std::string line;
    if (!parse_integer(entry.path().filename().native())) continue;
    std::getline(std::ifstream(entry.path() / "stat"), line);
    const std::size_t at = line.find(name);
    if (at == std::string::npos) continue;
    const auto fields = split(line.substr(at + name.size()), ' ');
    if (fields.size() <= system_time ||
        std::find(groups.begin(), groups.end(), parse_integer(fields[group])) == groups.end())
      continue;
    ticks += parse_integer(fields[user_time]).value_or(0) + parse_integer(fields[system_time]).value_or(0);
  }
  return ticks;
}

}  // namespace quire
