#pragma once

#include <list>

#include "core/system/files.hpp"
#include "filters/io/conversation.hpp"
#include "filters/io/waiter.hpp"
#include "filters/sheet/page.hpp"

namespace quire {

/// Ghostscript processes that render sides. Each is given a PDF of one side and nothing else, so its time and
/// memory do not depend on the length of the job.
class EnginePool {
  struct Engine {
    explicit Engine(Pipe pipe) : orders(std::move(pipe.write)), talk({"--render"}, pipe.read.get()) {}
    Descriptor orders;
    Conversation talk;
    int busy = 0;
    int given = 0;
  };

 public:
  struct Order {
    Engine* engine = nullptr;
    int number = 0;
  };

  EnginePool(const Ticket& ticket, Waiter& waiter);

  /// Orders that may be open at once: two for each engine, so that none waits for its next.
  [[nodiscard]] std::size_t capacity() const { return collected_ ? 2 * most_engines_ : 2; }
  void start_one();
  /// `side` is upright, and holds no drawing.
  Order render(Side side);
  [[nodiscard]] static int fd_of(const Order& order) { return order.engine->talk.fd(); }
  /// Whether `collect` would return at once.
  [[nodiscard]] static bool ready(const Order& order);
  /// Waits for the side, and releases its engine. Orders are collected in the order that they were given.
  RasterPage collect(const Order& order);
  /// Ends the engines, and with them all open orders.
  void stop() { engines_.clear(); }

 private:
  const Ticket& ticket_;
  Waiter& waiter_;
  std::size_t most_engines_;
  std::optional<ScratchFolder> folder_;
  std::list<Engine> engines_;
  int orders_ = 0;
  bool collected_ = false;
};

}  // namespace quire
