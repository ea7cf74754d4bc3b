#pragma once

#include <cstdint>
#include <list>
#include <memory>
#include <mutex>
#include "core/system/descriptor.hpp"
#include "daemon/chain/waiter.hpp"

namespace quire {

/// Shares the machine among all the jobs that render. A job needs a slot for each engine that it runs. It is
/// asked for its slots back as soon as another job waits, and then queues for a further turn.
///
/// A job whose slow printer has come to its last side goes first. Then come first turns, the smallest
/// document before the others, and after them the job whose printer has the fewest sides left. One extra slot
/// is kept for a first turn with a document of at most half the size of any other that is in its first turn.
/// Any thread may use it.
class RenderBudget {
 public:
  /// 0 takes the number from the machine's cores and memory.
  explicit RenderBudget(int slots = 0) { resize(slots); }
  void resize(int slots);

  /// One run of filters. It starts by waiting for its first turn.
  class Claim {
   public:
    Claim(std::shared_ptr<RenderBudget> budget, std::uint64_t document_size);
    Claim(const Claim&) = delete;
    Claim& operator=(const Claim&) = delete;
    ~Claim();

    struct State {
      int slots = 0;
      bool waiting = true;
      bool asked_back = false;
    };
    State state();
    /// It is readable when the state has changed since it was last read.
    [[nodiscard]] int changed() const { return changed_.get(); }

    void want_turn(int sides_ready);
    /// It is granted only while no other job waits.
    void want_another_slot();
    void give_back();
    /// The job was asked for its slots and cannot stop just now. Others may then run beside it, up to four
    /// times as many engines as there are slots, so that one hard page does not hold up the office.
    void run_over();

   private:
    friend class RenderBudget;
    template <class Change>
    void change(const Change& what);

    std::shared_ptr<RenderBudget> budget_;
    Descriptor changed_;
    State state_;
    std::uint64_t document_size_;
    bool first_turn_ = true;
    bool wants_another_ = false;
    bool runs_over_ = false;
    bool has_slow_printer_ = false;
    /// It holds the slot that only first turns get.
    bool has_extra_slot_ = false;
    int sides_ready_ = 0;
    Instant waiting_since_ = instant_now();
  };

 private:
  Claim* next_in_line(bool only_first_turns);
  [[nodiscard]] bool is_shortest_first_turn(const Claim& claim) const;
  void share_out();

  std::mutex mutex_;
  int slots_ = 1;
  std::list<Claim*> claims_;
};

}  // namespace quire
