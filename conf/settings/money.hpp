#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace quire {

class Section;

/// An amount in ten-thousandths of the site's currency, so that sums are exact.
using Money = std::int64_t;
inline constexpr Money money_per_unit = 10000;
/// No price, allowance or grant is larger, in whole units.
inline constexpr double largest_amount = 1e8;

Money money_of(double units);
double units_of(Money amount);
/// Such as "1.20 EUR". It has more than two decimals only if it needs them.
std::string money_text(Money amount, const std::string& currency);

std::optional<Money> read_money(const Section& section, std::string_view key);

}  // namespace quire
