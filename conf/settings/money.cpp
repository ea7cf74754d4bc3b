#include "conf/settings/money.hpp"

#include <fmt/core.h>
#include <cmath>
#include <cstdlib>
#include "conf/reader/section.hpp"

namespace quire {

Money money_of(double units) {
  return std::llround(units * money_per_unit);
}

double units_of(Money amount) {
  return static_cast<double>(amount) / money_per_unit;
}

std::string money_text(Money amount, const std::string& currency) {
  std::string text = fmt::format("{}{}.{:04}", amount < 0 ? "-" : "", std::abs(amount) / money_per_unit,
                                 std::abs(amount) % money_per_unit);
  for (int spare = 2; spare > 0 && text.ends_with('0'); --spare) text.pop_back();
  return currency.empty() ? text : text + " " + currency;
}

std::optional<Money> read_money(const Section& section, std::string_view key) {
  const auto units = section.number(key, 0, largest_amount);
  if (!units) return std::nullopt;
  if (std::abs(units_of(money_of(*units)) - *units) > 1e-7)
    section.fail(key, fmt::format("\"{}\" has at most four decimals.", key));
  return money_of(*units);
}

}  // namespace quire
