#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

namespace quire {

/// One line on standard error that says how far a command has come. It is drawn only on a terminal, and is
/// erased when the work ends.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  /// Draws a bar, followed by words such as "3 of 20 pages".
  void show(std::int64_t done, std::int64_t total, std::string_view unit);
  /// This is for work whose total is not known.
  void show(std::string_view words);

 private:
  void draw(std::string_view text, bool even_if_soon);

  bool terminal_;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point next_drawing_;
};

}  // namespace quire
