#include "filters/io/waiter.hpp"

#include <poll.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>

namespace quire {

Waiter::Waiter() {
  sigset_t watched;
  sigemptyset(&watched);
  sigaddset(&watched, SIGTERM);
  sigaddset(&watched, SIGUSR1);
  pthread_sigmask(SIG_BLOCK, &watched, nullptr);
  signals_ = Descriptor(signalfd(-1, &watched, SFD_CLOEXEC | SFD_NONBLOCK));
  if (!signals_) fail_system("watch for signals");
}

void Waiter::check() {
  signalfd_siginfo signal{};
  if (read(signals_.get(), &signal, sizeof signal) <= 0 || std::exchange(interrupted_, true)) return;
  if (signal.ssi_signo == SIGTERM) throw Failure::of_cancel(reason::canceled, "The job was cancelled.");
  throw Failure(reason::interrupted, "The upload broke off before the document's end.");
}

bool Waiter::poll_either(int fd, int other) {
  for (;;) {
    std::array<pollfd, 3> watched{{{fd, POLLIN, 0}, {other, POLLIN, 0}, {signals_.get(), POLLIN, 0}}};
    if (poll(watched.data(), watched.size(), -1) < 0 && errno != EINTR) fail_system("wait for input");
    if (watched[2].revents != 0) check();
    if (watched[1].revents != 0) return false;
    if (watched[0].revents != 0) return true;
  }
}

void Waiter::await(int fd) {
  while (!poll_either(fd, pending_ ? pending_() : -1)) serve_();
}

void Waiter::await_only(int fd) {
  poll_either(fd, -1);
}

void Waiter::set_side_work(std::function<int()> pending, std::function<void()> serve) {
  pending_ = std::move(pending);
  serve_ = std::move(serve);
}

}  // namespace quire
