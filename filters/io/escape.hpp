#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/failure.hpp"

namespace quire {

/// The Universal Exit Language sequence, here called the escape. Many printers act on it wherever it is, even
/// inside an image, and take what follows it for job control or for another document.
inline constexpr std::string_view universal_exit_language = "\x1b%-12345X";

/// Where the first escape starts, or npos.
std::size_t find_escape(std::string_view bytes);

inline bool holds_escape(std::string_view bytes) {
  return find_escape(bytes) != std::string_view::npos;
}

/// The first byte that a PostScript printer's port acts on before the interpreter sees it, or npos. These are
/// ESC, Ctrl-D, Ctrl-T and the others that Adobe's Tagged Binary Communications Protocol reserves.
std::size_t find_port_control(std::string_view bytes);

/// For a document whose escape cannot be written in any other way.
Failure escape_refusal();

/// Finds escapes in bytes that come in blocks, including those that span blocks.
class EscapeWatch {
 public:
  /// Whether an escape would end inside `block`, if that came next.
  [[nodiscard]] bool ends_in(std::string_view block) const;
  void advance(std::string_view block);

 private:
  /// The last bytes, too few to hold a whole escape.
  std::string tail_;
};

/// A part of a file that has been searched and holds no escape.
class CleanRange {
 public:
  /// Nothing if it holds one. The descriptor has to outlive the result.
  static std::optional<CleanRange> search(int fd, std::uint64_t offset, std::uint64_t length);

  [[nodiscard]] std::uint64_t length() const { return length_; }

 private:
  friend class Sink;
  CleanRange() = default;

  int fd_ = -1;
  std::uint64_t offset_ = 0;
  std::uint64_t length_ = 0;
  /// The first and the last bytes, which could make an escape together with their neighbours in the output.
  std::string head_;
  std::string tail_;
};

/// The longest run whose count, less one, is a byte below all those of the escape.
inline constexpr std::size_t longest_harmless_run = 16;

/// `bytes` in PackBits, which PDF calls RunLengthDecode and PCL XL calls RLE, without an end mark. The result
/// holds no escape, and does not start with any byte of one. It is about 1% longer.
std::string pack_without_escapes(std::string_view bytes);

}  // namespace quire
