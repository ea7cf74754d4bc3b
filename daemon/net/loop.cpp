#include "daemon/net/loop.hpp"

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>
#include <boost/asio/use_awaitable.hpp>

#include <boost/asio/redirect_error.hpp>
#include "daemon/log/log.hpp"

namespace quire {

namespace asio = boost::asio;

namespace {

Task<> as_task(std::function<void()> work) {
  work();
  co_return;
}

}  // namespace

struct EventLoop::Parts {
  asio::io_context context{1};
  asio::signal_set signals{context, SIGHUP, SIGINT, SIGTERM};
  asio::thread_pool disk{4};
  /// Each hash takes 19 MiB.
  asio::thread_pool passwords{1};
  asio::thread_pool directory{2};
  asio::thread_pool store{1};

  asio::thread_pool& threads_of(Lane lane) {
    return lane == Lane::disk        ? disk
           : lane == Lane::store     ? store
           : lane == Lane::passwords ? passwords
                                     : directory;
  }
};

EventLoop::EventLoop() : parts_(std::make_unique<Parts>()) {}
EventLoop::~EventLoop() = default;

void EventLoop::run() {
  while (!parts_->context.stopped()) {
    try {
      parts_->context.run();
    } catch (const std::exception& error) {
      log(Level::error, error.what());
    }
  }
}

void EventLoop::stop() {
  parts_->context.stop();
}

void EventLoop::post(std::function<void()> work) {
  asio::post(parts_->context, std::move(work));
}

void EventLoop::on_signal(std::function<void(int)> handler) {
  parts_->signals.async_wait([this, handler = std::move(handler)](auto error, int number) {
    if (error) return;
    on_signal(handler);
    handler(number);
  });
}

Task<> EventLoop::off_thread(Lane lane, std::function<void()> work) {
  return asio::co_spawn(parts_->threads_of(lane), as_task(std::move(work)), asio::use_awaitable);
}

void EventLoop::in_background(Lane lane, std::function<void()> work, std::function<void()> done) {
  asio::post(parts_->threads_of(lane),
             [&context = parts_->context, work = std::move(work), done = std::move(done)]() mutable {
               // What the work holds is let go of before the loop hears that it is done.
               std::exchange(work, nullptr)();
               asio::post(context, std::move(done));
             });
}

Task<> EventLoop::until_called(std::function<void(const std::function<void()>&)> start) {
  const auto signal =
      std::make_shared<asio::steady_timer>(parts_->context, asio::steady_timer::time_point::max());
  start([signal] { signal->expires_at(asio::steady_timer::time_point::min()); });
  boost::system::error_code woken;
  co_await signal->async_wait(asio::redirect_error(asio::use_awaitable, woken));
}

asio::io_context& EventLoop::context() {
  return parts_->context;
}

struct Timer::State {
  asio::steady_timer timer;
  std::function<void()> work;
  /// A wait that has already expired cannot be cancelled, so each one checks that it is still the latest.
  unsigned turn = 0;
};

Timer::Timer(EventLoop& loop) : state_(std::make_shared<State>(asio::steady_timer(loop.context()))) {}
Timer::~Timer() = default;

void Timer::after(std::chrono::milliseconds delay, std::function<void()> work) {
  state_->work = std::move(work);
  state_->timer.expires_after(delay);
  state_->timer.async_wait([weak = std::weak_ptr(state_), turn = ++state_->turn](auto /*error*/) {
    const auto state = weak.lock();
    if (state && state->turn == turn) std::exchange(state->work, nullptr)();
  });
}

void Timer::cancel() {
  ++state_->turn;
  state_->work = nullptr;
  state_->timer.cancel();
}

bool Timer::pending() const {
  return state_->work != nullptr;
}

}  // namespace quire
