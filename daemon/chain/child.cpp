#include "daemon/chain/child.hpp"

#include <fcntl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

namespace quire {
namespace {

constexpr std::size_t longest_line = 4096;

Process start_in_own_group(Launch launch, int log, const ForkServer* standby) {
  launch.descriptors.at(2) = log;
  launch.own_group = true;
  if (auto copy = standby != nullptr ? standby->copy_for(launch) : std::nullopt) return std::move(*copy);
  return Process(launch);
}

/// When one end of a pipe closes, the kernel sends the other end's owner its I/O signal. We hold both, so
/// the group gets SIGKILL even if we are killed ourselves. PR_SET_PDEATHSIG would not reach grandchildren.
Pipe make_lifeline(pid_t group) {
  Pipe pipe = make_pipe(PipeSize::small);
  for (const int end : {pipe.read.get(), pipe.write.get()}) {
    if (fcntl(end, F_SETOWN, -group) != 0 || fcntl(end, F_SETSIG, SIGKILL) != 0 ||
        fcntl(end, F_SETFL, O_ASYNC) != 0)
      fail_system("tie a child to this process");
  }
  return pipe;
}

}  // namespace

Child::Child(Launch launch, std::function<void(std::string_view)> take_line, const ForkServer* standby)
    : take_line_(std::move(take_line)),
      log_(make_pipe(PipeSize::small)),
      process_(start_in_own_group(std::move(launch), log_.write.get(), standby)),
      handle_(static_cast<int>(syscall(SYS_pidfd_open, process_.id(), 0))),
      lifeline_(make_lifeline(process_.id())) {
  log_.write.close();
  fcntl(log_.read.get(), F_SETFL, O_NONBLOCK);
}

void Child::read_lines() {
  if (!log_.read) return;
  // As much as the pipe holds, and no more: a child that talks without pause cannot keep us here.
  std::array<char, 65536> block;
  const ssize_t count = read(log_.read.get(), block.data(), block.size());
  if (count == 0) log_.read.close();
  for (std::string_view text(block.data(), std::max<ssize_t>(count, 0)); !text.empty();) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    unfinished_line_ += text.substr(0, std::min(end, longest_line - unfinished_line_.size()));
    if (end == text.size()) break;
    text.remove_prefix(end + 1);
    take_line_(std::exchange(unfinished_line_, {}));
  }
}

void Child::advance() {
  if (status_) return;
  read_lines();
  siginfo_t end{};
  if (waitid(P_PID, process_.id(), &end, WEXITED | WNOHANG | WNOWAIT) != 0 || end.si_pid != 0) kill();
}

void Child::kill() {
  if (status_) return;
  // Until the leader is waited for, no other group can have its number.
  ::kill(-process_.id(), SIGKILL);
  status_ = process_.wait();
  read_lines();
  if (!unfinished_line_.empty()) take_line_(std::exchange(unfinished_line_, {}));
}

void Child::watch(EventWaiter& waiter) const {
  if (status_) return;
  waiter.readable(log_.read.get());
  waiter.readable(handle_.get());
  if (!handle_) waiter.within(std::chrono::milliseconds(log_.read ? 200 : 2));
}

}  // namespace quire
