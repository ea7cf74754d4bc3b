#pragma once

#include <cstdint>

#include "core/system/descriptor.hpp"
#include "core/ticket/report.hpp"
#include "daemon/chain/waiter.hpp"

namespace quire {

/// Where the last filter's output goes.
class Outlet {
 public:
  virtual ~Outlet() = default;

  /// A regular file that the filter can write by itself, or -1 if the output has to be relayed.
  [[nodiscard]] virtual int file() const { return -1; }
  /// Called once, when there is something to relay. Returns the descriptor for it.
  virtual int open() = 0;
  /// Throws a Failure if the output can no longer be delivered.
  virtual void advance() {}
  virtual void watch(EventWaiter& /*waiter*/) const {}
  /// Is told where each side ends, if the last filter says so.
  virtual void side_written(const SideEnd& /*end*/) {}
  /// Is told of each run of paper before its first byte.
  virtual void paper_starts(const PaperRun& /*run*/) {}
  /// Says what a failed write to the outlet means.
  [[nodiscard]] virtual Failure explain(const Failure& failure) const { return failure; }
  /// Is told how many bytes have been relayed so far.
  virtual void relayed(std::uint64_t /*bytes*/) {}
};

/// A file, pipe or device that somebody else owns.
class PlainOutlet : public Outlet {
 public:
  explicit PlainOutlet(int fd) : fd_(fd) {}

  [[nodiscard]] int file() const override { return is_regular_file(fd_) ? fd_ : -1; }
  int open() override { return fd_; }

 private:
  int fd_;
};

/// Moves a pipe's data to an outlet inside the kernel. A slow outlet fills the pipe, and so holds back the
/// filters.
class Relay {
 public:
  Relay(Descriptor from, Outlet& to) : from_(std::move(from)), outlet_(to) {}

  void advance();
  void watch(EventWaiter& waiter) const;
  [[nodiscard]] bool finished() const { return !from_; }
  [[nodiscard]] bool held_up() const { return held_up_; }
  [[nodiscard]] std::uint64_t count() const { return count_; }

 private:
  Descriptor from_;
  Outlet& outlet_;
  int to_ = -1;
  bool held_up_ = false;
  std::uint64_t count_ = 0;
};

/// Moves a file, which may be growing, into a pipe inside the kernel. The pipe must keep a reader.
class Feeder {
 public:
  Feeder(Descriptor file, int pipe) : file_(std::move(file)), pipe_(pipe) {}

  /// Returns whether all that the file holds now is in the pipe.
  bool advance();
  void watch(EventWaiter& waiter) const { waiter.writable(caught_up_ ? -1 : pipe_); }
  [[nodiscard]] bool caught_up() const { return caught_up_; }

 private:
  Descriptor file_;
  int pipe_;
  bool caught_up_ = false;
};

}  // namespace quire
