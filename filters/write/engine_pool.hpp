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
    Engine(const std::string& role, Pipe pipe)
        : orders(std::move(pipe.write)), talk({role}, pipe.read.get()) {}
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

  /// `role` is the argument that quire-ghostscript is started with.
  EnginePool(const Ticket& ticket, Waiter& waiter, std::string role = "--render");

  /// Orders that may be open at once: two for each engine, so that none waits for its next.
  [[nodiscard]] std::size_t capacity() const { return 2 * std::max<std::size_t>(engines_.size(), 1); }
  /// Whether every engine is busy, and the machine has a core for another.
  [[nodiscard]] bool could_use_another() const;
  [[nodiscard]] std::size_t running() const { return engines_.size(); }
  void start_one();
  /// `side` is upright. A further engine is started for it only while fewer than `most_engines` run.
  Order render(Side side, std::size_t most_engines);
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
  std::string role_;
  std::size_t cores_;
  std::optional<ScratchFolder> folder_;
  std::list<Engine> engines_;
  int orders_ = 0;
  bool collected_ = false;
};

}  // namespace quire
