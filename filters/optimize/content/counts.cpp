#include "filters/optimize/content/counts.hpp"

#include <numeric>

#include "filters/optimize/content/command_table.hpp"

namespace quire {

std::uint64_t CommandCounts::attribute_commands() const {
  return std::accumulate(settings.begin(), settings.end(), std::uint64_t{0});
}

CommandCounts& CommandCounts::operator+=(const CommandCounts& other) {
  commands += other.commands;
  scopes += other.scopes;
  for (std::size_t index = 0; index < attribute_count; ++index) settings[index] += other.settings[index];
  return *this;
}

CommandCounts count_commands(std::string_view content) {
  CommandCounts counts;
  ContentLexer lexer(content);
  try {
    for (ContentCommand command; lexer.next(command); ++counts.commands) {
      const CommandKind kind = command_kind(command.code);
      if (kind.attribute) ++counts.settings[static_cast<std::size_t>(*kind.attribute)];
      if (kind.role == CommandRole::transform || kind.role == CommandRole::clip) ++counts.scopes;
    }
  } catch (const UnclearContent&) {
    return counts;
  }
  return counts;
}

}  // namespace quire
