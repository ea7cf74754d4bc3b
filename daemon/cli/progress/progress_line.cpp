#include "daemon/cli/progress/progress_line.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <string>

namespace quire {

ProgressLine::ProgressLine() : terminal_(isatty(STDERR_FILENO) != 0) {}

ProgressLine::~ProgressLine() {
  if (drawn_) std::fputs("\r\x1b[K", stderr);
}

void ProgressLine::show(std::int64_t done, std::int64_t total, std::string_view unit) {
  constexpr int width = 40;
  if (!terminal_ || total <= 0 || done > total) return;
  draw(fmt::format("[{:<{}}] {:3}%  {} of {} {}", std::string(width * done / total, '#'), width,
                   100 * done / total, done, total, unit),
       done == total);
}

void ProgressLine::show(std::string_view words) {
  draw(words, false);
}

void ProgressLine::draw(std::string_view text, bool even_if_soon) {
  const auto now = std::chrono::steady_clock::now();
  if (!terminal_ || (now < next_drawing_ && !even_if_soon)) return;
  next_drawing_ = now + std::chrono::milliseconds(100);
  drawn_ = true;
  // A line that wrapped could not be drawn over.
  winsize window{};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0)
    text = text.substr(0, window.ws_col - 1);
  fmt::print(stderr, "\r{}\x1b[K", text);
}

}  // namespace quire
