#include "scheduler/routing/member_choice.hpp"

#include <tuple>

namespace quire {

double printing_seconds(int sides, int sides_a_minute) {
  constexpr int usual_speed = 20;
  constexpr double time_to_first_sheet = 5;
  return time_to_first_sheet + 60.0 * sides / (sides_a_minute > 0 ? sides_a_minute : usual_speed);
}

const MemberFit* choose_member(const std::vector<const MemberFit*>& fits, int sides,
                               const std::function<MemberOutlook(const MemberFit&)>& outlook_of) {
  const MemberFit* best = nullptr;
  std::tuple<MemberOutlook::Health, bool, double> best_rank;
  for (const MemberFit* fit : fits) {
    const MemberOutlook outlook = outlook_of(*fit);
    const std::tuple rank(outlook.health, fit->loses_color,
                          outlook.busy_for + printing_seconds(sides, outlook.sides_a_minute));
    if (outlook.health == MemberOutlook::Health::out || (best != nullptr && rank >= best_rank)) continue;
    best = fit;
    best_rank = rank;
  }
  return best;
}

}  // namespace quire
