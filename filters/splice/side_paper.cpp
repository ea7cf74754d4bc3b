#include "filters/splice/side_paper.hpp"

#include "core/base/text.hpp"

namespace quire {

std::optional<int> tray_number(const std::string& tray) {
  const auto number = tray.starts_with("tray-") ? parse_integer(tray.substr(5)) : std::nullopt;
  return number && *number >= 1 && *number <= 20 ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

}  // namespace quire
