#include "core/policy/resolution.hpp"

#include <cmath>

#include "core/base/text.hpp"

namespace quire {

std::string Dpi::text() const {
  return std::to_string(across) + (square() ? "" : "x" + std::to_string(down));
}

int dpi_from_dpcm(int dots) {
  constexpr double per_inch = 2.54;
  const double exact = std::clamp(dots, 0, 1 << 20) * per_inch;
  for (const double step : {100.0, 60.0}) {
    const double usual = std::round(exact / step) * step;
    if (std::abs(usual - exact) <= per_inch / 2) return static_cast<int>(usual);
  }
  return static_cast<int>(std::lround(exact));
}

std::optional<Dpi> parse_resolution(std::string_view text) {
  const std::string lower = ascii_lower(trim(text));
  const bool metric = lower.ends_with("dpcm");
  const std::size_t unit = metric ? 4 : lower.ends_with("dpi") ? 3 : 0;
  const auto numbers = split(lower.substr(0, lower.size() - unit), 'x');
  if (numbers.empty() || numbers.size() > 2) return std::nullopt;
  const auto dots = [&](const std::string& number) {
    const auto count =
        static_cast<int>(std::clamp<std::int64_t>(parse_integer(number).value_or(0), 0, 1 << 20));
    return metric ? dpi_from_dpcm(count) : count;
  };
  const Dpi dpi{dots(numbers.front()), dots(numbers.back())};
  return dpi.coarsest() > 0 ? std::optional(dpi) : std::nullopt;
}

}  // namespace quire
