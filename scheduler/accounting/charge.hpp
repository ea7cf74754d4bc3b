#pragma once

#include <cstdint>
#include <optional>
#include <vector>
#include "conf/settings/prices.hpp"
#include "core/ticket/side_runs.hpp"

namespace quire {

/// What quotas count. Sides in colour are among `sides`, and banners and padding are not.
struct Amounts {
  std::int64_t sides = 0;
  std::int64_t color_sides = 0;
  Money cost = 0;

  Amounts& operator+=(const Amounts& more);
  bool operator==(const Amounts&) const = default;
};

/// What a job is going to cost, side by side in the order in which they print.
struct Charge {
  struct Run {
    SideKind kind = SideKind::free;
    int sides = 0;
    /// Of each side.
    Money price = 0;

    bool operator==(const Run&) const = default;
  };

  std::vector<Run> runs;

  static Charge of(const SideRuns& sides, const std::optional<Prices>& prices);
  [[nodiscard]] Amounts total() const;
  /// For a job that ended early, after the printer was given this many sides. The end banner is taken to be
  /// among them.
  [[nodiscard]] Amounts part(std::int64_t impressions) const;
  bool operator==(const Charge&) const = default;
};

}  // namespace quire
