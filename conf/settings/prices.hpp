#pragma once

#include <optional>
#include <string>
#include <vector>
#include "conf/settings/money.hpp"
#include "core/policy/media.hpp"

namespace quire {

struct SidePrices {
  Money gray = 0;
  Money color = 0;
};

struct SizePrices {
  Media media;
  SidePrices side;
};

/// A `[queue.NAME.price]` section.
struct Prices {
  /// For every size that is not among `sizes`.
  SidePrices side;
  std::vector<SizePrices> sizes;
  std::string currency;
};

std::optional<Prices> read_prices(const Section& queue);

}  // namespace quire
