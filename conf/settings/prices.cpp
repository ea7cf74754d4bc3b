#include "conf/settings/prices.hpp"

#include <fmt/core.h>
#include "conf/reader/section.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr int highest_price = 100000;

SidePrices read_side_prices(const Section& section) {
  const auto gray = read_money(section, "side");
  if (!gray) section.fail("side", R"(The price of a side is missing, as in side = 0.02.)");
  const SidePrices prices{*gray, read_money(section, "color_side").value_or(*gray)};
  if (std::max(prices.gray, prices.color) > money_of(highest_price))
    section.fail("side", fmt::format("A side costs at most {}.", highest_price));
  return prices;
}

}  // namespace

std::optional<Prices> read_prices(const Section& queue) {
  if (!queue.has("price")) return std::nullopt;
  const Section section = queue.table("price");
  std::vector<std::string> keys{"side", "color_side"};
  std::vector<SizePrices> sizes;
  for (const auto& key : section.keys()) {
    const auto media = find_media(ascii_lower(key));
    if (!media) continue;
    keys.push_back(ascii_lower(key));
    section.table(key).allow_only({"side", "color_side"});
    sizes.push_back({*media, read_side_prices(section.table(key))});
  }
  section.allow_only(keys);
  return Prices{read_side_prices(section), std::move(sizes)};
}

}  // namespace quire
