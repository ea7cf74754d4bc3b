#include "scheduler/accounting/charge.hpp"

#include <algorithm>
#include <limits>

namespace quire {
namespace {

Money price_of(const SideRun& run, const Prices& prices) {
  const auto media = find_media(run.media);
  const auto own = std::find_if(prices.sizes.begin(), prices.sizes.end(), [&](const SizePrices& each) {
    return media && each.media.matches(media->size());
  });
  const SidePrices& side = own != prices.sizes.end() ? own->side : prices.side;
  return run.kind == SideKind::color ? side.color : run.kind == SideKind::gray ? side.gray : 0;
}

Amounts first_sides(const std::vector<Charge::Run>& runs, std::int64_t impressions) {
  Amounts amounts;
  for (const Charge::Run& run : runs) {
    const std::int64_t sides = std::clamp<std::int64_t>(impressions, 0, run.sides);
    impressions -= sides;
    if (run.kind != SideKind::free)
      amounts += {sides, run.kind == SideKind::color ? sides : 0, sides * run.price};
  }
  return amounts;
}

}  // namespace

Amounts& Amounts::operator+=(const Amounts& more) {
  sides += more.sides;
  color_sides += more.color_sides;
  cost += more.cost;
  return *this;
}

Charge Charge::of(const SideRuns& sides, const std::optional<Prices>& prices) {
  // A job's record is written often, so one whose sides keep changing has the rest of them sorted by kind.
  constexpr std::size_t most_runs_in_order = 500;
  Charge charge;
  for (const SideRun& run : sides) {
    const Run next{run.kind, run.sides, prices ? price_of(run, *prices) : 0};
    const auto first =
        charge.runs.begin() + static_cast<std::ptrdiff_t>(std::min(most_runs_in_order, charge.runs.size()));
    const auto alike = std::find_if(first, charge.runs.end(), [&](const Run& each) {
      return each.kind == next.kind && each.price == next.price;
    });
    if (alike == charge.runs.end())
      charge.runs.push_back(next);
    else
      alike->sides += next.sides;
  }
  return charge;
}

Amounts Charge::total() const {
  return first_sides(runs, std::numeric_limits<std::int64_t>::max());
}

Amounts Charge::part(std::int64_t impressions) const {
  std::int64_t all = 0;
  for (const Run& run : runs) all += run.sides;
  const int closing =
      !runs.empty() && runs.back().kind == SideKind::free && impressions < all ? runs.back().sides : 0;
  return first_sides(runs, impressions - closing);
}

}  // namespace quire
