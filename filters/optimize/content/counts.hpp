#pragma once

#include <cstdint>
#include <string_view>

#include "filters/optimize/content/costs.hpp"

namespace quire {

struct CommandCounts {
  std::uint64_t commands = 0;
  /// By DrawingAttribute.
  std::array<std::uint64_t, attribute_count> settings{};
  /// Matrices and clips.
  std::uint64_t scopes = 0;

  [[nodiscard]] std::uint64_t attribute_commands() const;
  [[nodiscard]] std::uint64_t font_switches() const {
    return settings[static_cast<std::size_t>(DrawingAttribute::font)];
  }
  CommandCounts& operator+=(const CommandCounts& other);
};

/// Counts as far as the content can be read.
CommandCounts count_commands(std::string_view content);

}  // namespace quire
