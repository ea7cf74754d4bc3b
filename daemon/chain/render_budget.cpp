#include "daemon/chain/render_budget.hpp"

#include <sched.h>
#include <sys/eventfd.h>
#include <unistd.h>
#include <algorithm>
#include <tuple>
#include "core/base/failure.hpp"

namespace quire {
namespace {

/// A job that has waited this long goes before all that have not, except for the slot that is kept for short
/// jobs.
constexpr std::chrono::seconds longest_wait_in_line{45};
constexpr int engines_per_slot = 4;

/// One for each core, as long as each has a GiB of memory.
int slots_of_machine() {
  cpu_set_t cores;
  const long gibibytes = sysconf(_SC_PHYS_PAGES) / ((1L << 30) / sysconf(_SC_PAGESIZE)) + 1;
  return static_cast<int>(std::clamp<long>(
      sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1, 1, std::max(gibibytes, 1L)));
}

}  // namespace

void RenderBudget::resize(int slots) {
  const std::lock_guard lock(mutex_);
  slots_ = slots > 0 ? slots : slots_of_machine();
  share_out();
}

RenderBudget::Claim* RenderBudget::next_in_line(bool only_first_turns) {
  const Instant long_ago = instant_now() - longest_wait_in_line;
  const auto rank = [&](const Claim* claim) {
    const auto sides_ready = static_cast<std::uint64_t>(claim->sides_ready_);
    const bool urgent =
        claim->has_slow_printer_ ? sides_ready <= 1 : sides_ready == 0 && claim->waiting_since_ < long_ago;
    if (urgent && !only_first_turns) return std::tuple(0, sides_ready, claim->waiting_since_);
    return claim->first_turn_ ? std::tuple(1, claim->document_size_, claim->waiting_since_)
                              : std::tuple(2, sides_ready, claim->waiting_since_);
  };
  Claim* next = nullptr;
  for (Claim* claim : claims_) {
    if (claim->state_.waiting && (claim->first_turn_ || !only_first_turns) &&
        (next == nullptr || rank(claim) < rank(next)))
      next = claim;
  }
  return next;
}

/// If many jobs of one size come at once, none of them takes the extra slot from a shorter one that comes
/// later.
bool RenderBudget::is_shortest_first_turn(const Claim& claim) const {
  return std::none_of(claims_.begin(), claims_.end(), [&](const Claim* other) {
    return other->first_turn_ && other->state_.slots > 0 && !other->runs_over_ &&
           other->document_size_ / 2 < claim.document_size_;
  });
}

void RenderBudget::share_out() {
  int counted = 0;
  int engines = 0;
  bool extra_slot_is_free = true;
  for (const Claim* claim : claims_) {
    engines += claim->state_.slots;
    if (claim->runs_over_) continue;
    counted += claim->state_.slots - (claim->has_extra_slot_ ? 1 : 0);
    extra_slot_is_free = extra_slot_is_free && !claim->has_extra_slot_;
  }
  const auto grant = [&](Claim* claim) {
    ++claim->state_.slots;
    claim->state_.waiting = claim->wants_another_ = claim->has_slow_printer_ = false;
    ++counted;
    ++engines;
    eventfd_write(claim->changed_.get(), 1);
  };
  const auto may_start_engine = [&] { return engines < engines_per_slot * slots_; };
  const auto has_room = [&] { return counted < slots_ && may_start_engine(); };
  for (Claim* claim = nullptr; has_room() && (claim = next_in_line(false)) != nullptr;) grant(claim);
  if (Claim* claim = next_in_line(true);
      claim != nullptr && extra_slot_is_free && may_start_engine() && is_shortest_first_turn(*claim)) {
    claim->has_extra_slot_ = true;
    grant(claim);
  }
  const Claim* next = next_in_line(false);
  for (Claim* claim : claims_) {
    if (next == nullptr && claim->wants_another_ && !claim->state_.asked_back && has_room()) grant(claim);
    if (next != nullptr && claim->state_.slots > 0 && !std::exchange(claim->state_.asked_back, true))
      eventfd_write(claim->changed_.get(), 1);
  }
}

template <class Change>
void RenderBudget::Claim::change(const Change& what) {
  const std::lock_guard lock(budget_->mutex_);
  what();
  budget_->share_out();
}

RenderBudget::Claim::Claim(std::shared_ptr<RenderBudget> budget, std::uint64_t document_size)
    : budget_(std::move(budget)),
      changed_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)),
      document_size_(document_size) {
  if (!changed_) fail_system("make an event");
  change([this] { budget_->claims_.push_back(this); });
}

RenderBudget::Claim::~Claim() {
  change([this] { budget_->claims_.remove(this); });
}

RenderBudget::Claim::State RenderBudget::Claim::state() {
  const std::lock_guard lock(budget_->mutex_);
  eventfd_t count = 0;
  eventfd_read(changed_.get(), &count);
  return state_;
}

void RenderBudget::Claim::want_turn(int sides_ready) {
  change([&] {
    if (state_.slots > 0) return;
    // A printer that has several sides left at the end of a turn is slower than the rendering.
    has_slow_printer_ = has_slow_printer_ || sides_ready > 1;
    if (!std::exchange(state_.waiting, true) || sides_ready != sides_ready_) waiting_since_ = instant_now();
    sides_ready_ = sides_ready;
  });
}

void RenderBudget::Claim::want_another_slot() {
  change([this] { wants_another_ = state_.slots > 0; });
}

void RenderBudget::Claim::give_back() {
  change([this] {
    state_ = {.waiting = false};
    first_turn_ = wants_another_ = runs_over_ = has_extra_slot_ = false;
  });
}

void RenderBudget::Claim::run_over() {
  change([this] { runs_over_ = state_.slots > 0; });
}

}  // namespace quire
