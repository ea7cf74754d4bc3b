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

bool Waiter::poll_once(int fd, bool collects) {
  const auto watch = [](const Chore& chore, bool wanted) {
    return pollfd{wanted && chore.pending ? chore.pending() : -1, chore.events, 0};
  };
  std::array<pollfd, 4> watched{
      {{signals_.get(), POLLIN, 0}, watch(sending_, true), watch(collecting_, collects), {fd, POLLIN, 0}}};
  if (poll(watched.data(), watched.size(), -1) < 0 && errno != EINTR) fail_system("wait for input");
  if (watched[0].revents != 0) check();
  if (watched[1].revents != 0) sending_.serve();
  if (watched[2].revents != 0) collecting_.serve();
  return watched[3].revents != 0;
}

void Waiter::await(int fd) {
  while (!poll_once(fd, true)) {
  }
}

bool Waiter::await_or_send(int fd) {
  return poll_once(fd, false);
}

void Waiter::set_chores(Chore collecting, Chore sending) {
  collecting_ = std::move(collecting);
  sending_ = std::move(sending);
}

}  // namespace quire
