#pragma once

#include <deque>
#include <functional>
#include "core/system/descriptor.hpp"
#include "filters/io/sink.hpp"

namespace quire {

/// Sides that are ready, and wait in scratch files for a printer that is slower than the rendering.
class SideBacklog {
 public:
  explicit SideBacklog(int output);

  /// `write` is given a sink for the side, and whether that is the first of the stream. `starts` is called
  /// when the side begins to go out and can no longer be dropped, with the place in the output where it ends.
  void add(const std::function<void(Sink&, bool)>& write, std::function<void(std::uint64_t)> starts);
  /// Passes on as much as the output takes at once.
  void advance();
  /// Forgets the sides that have not begun to go out.
  void drop_waiting();

  [[nodiscard]] std::size_t sides() const { return sides_.size(); }
  /// Whether rendering should stop, and whether it should start again.
  [[nodiscard]] bool is_full(std::size_t sides_to_come) const;
  [[nodiscard]] bool runs_low() const;
  /// The descriptor to wait on until it is writable, or -1.
  [[nodiscard]] int blocked_output() const { return sides_.empty() ? -1 : output_; }

 private:
  struct Stored {
    Descriptor file;
    std::uint64_t size = 0;
    std::function<void(std::uint64_t)> starts;
    off_t sent = 0;
  };

  [[nodiscard]] std::uint64_t bytes() const;

  int output_;
  /// Only a pipe can be waited for. Anything else is written at once.
  bool is_pipe_;
  std::deque<Stored> sides_;
  /// The end of the last side that has begun to go out.
  std::uint64_t position_ = 0;
  bool disk_is_short_ = false;
};

}  // namespace quire
