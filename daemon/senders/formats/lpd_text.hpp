// The lines and the control file of the Line Printer Daemon protocol (RFC 1179).

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace quire {

inline constexpr std::size_t longest_lpd_line = 1024;
/// It has a line for each copy.
inline constexpr std::size_t largest_control_file = 512 << 10;

/// A command or a subcommand: its first byte, and the words that follow.
struct LpdLine {
  int code = 0;
  std::vector<std::string> words;

  static LpdLine parse(std::string_view line);
  /// The size that announces a file. It is absent if the file runs until the connection ends. Throws a
  /// Failure if the line is not "SIZE NAME".
  [[nodiscard]] std::optional<std::uint64_t> file_size() const;
};

struct ControlFile {
  std::string user;
  std::string title;
  /// The data files in the order in which they print. One may come more than once.
  std::vector<std::string> files;
  int copies = 1;

  /// Throws a Failure if it names no file to print.
  static ControlFile parse(std::string_view text);
};

}  // namespace quire
