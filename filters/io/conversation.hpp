#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "core/base/failure.hpp"
#include "core/system/descriptor.hpp"
#include "core/system/process.hpp"

namespace quire {

/// A child that does part of a filter's work, and answers in lines on its standard output.
class Conversation {
 public:
  /// `input` becomes its standard input, and `extra` its descriptors from 3 on.
  Conversation(const std::vector<std::string>& arguments, int input, const std::vector<int>& extra = {})
      : Conversation("quire-ghostscript", "Ghostscript", arguments, input, extra) {}
  /// Starts another of Quire's programs than quire-ghostscript. Messages call it by `name`.
  Conversation(const std::string& program, std::string name, const std::vector<std::string>& arguments,
               int input, const std::vector<int>& extra);

  /// To wait on when `take_line` has nothing.
  [[nodiscard]] int fd() const { return answers_.read.get(); }
  [[nodiscard]] bool has_line() const { return unread_.find('\n') != std::string::npos; }
  std::optional<std::string> take_line();
  /// Reads what is there. Throws a Failure that says why if the child has died; `limit` is its time for a
  /// page.
  void receive(std::chrono::seconds limit);

 private:
  std::string name_;
  Pipe answers_ = make_pipe();
  Process child_;
  std::string unread_;
};

}  // namespace quire
