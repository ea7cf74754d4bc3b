#include "filters/io/escape.hpp"

#include <algorithm>
#include <cstring>

#include "core/system/descriptor.hpp"

namespace quire {
namespace {

/// The most of an escape that can lie on one side of a boundary.
constexpr std::size_t overlap = universal_exit_language.size() - 1;

std::string_view last_bytes(std::string_view bytes) {
  return bytes.substr(bytes.size() - std::min(bytes.size(), overlap));
}

}  // namespace

std::size_t find_escape(std::string_view bytes) {
  if (bytes.empty()) return std::string_view::npos;
  // Unlike string_view::find, memmem stays fast on an image whose every pixel has the value of ESC.
  const void* found =
      memmem(bytes.data(), bytes.size(), universal_exit_language.data(), universal_exit_language.size());
  return found == nullptr ? std::string_view::npos : static_cast<const char*>(found) - bytes.data();
}

std::size_t find_port_control(std::string_view bytes) {
  constexpr std::uint32_t reserved = 1U << 0x01 | 1U << 0x03 | 1U << 0x04 | 1U << 0x05 | 1U << 0x11 |
                                     1U << 0x13 | 1U << 0x14 | 1U << 0x1b | 1U << 0x1c;
  const auto* found = std::find_if(bytes.begin(), bytes.end(), [](unsigned char byte) {
    return byte < ' ' && (reserved >> byte & 1U) != 0;
  });
  return found == bytes.end() ? std::string_view::npos : found - bytes.begin();
}

Failure escape_refusal() {
  return {
      reason::unprintable,
      "The document holds data that the printer would take for a command to end the job, and it cannot be "
      "sent to this printer in any other form."};
}

bool EscapeWatch::ends_in(std::string_view block) const {
  const bool may_span = tail_.find(universal_exit_language.front()) != std::string::npos;
  return (may_span && holds_escape(tail_ + std::string(block.substr(0, overlap)))) || holds_escape(block);
}

void EscapeWatch::advance(std::string_view block) {
  tail_ += last_bytes(block);
  tail_.erase(0, tail_.size() - std::min(tail_.size(), overlap));
}

std::optional<CleanRange> CleanRange::search(int fd, std::uint64_t offset, std::uint64_t length) {
  // A block of this size stays in the processor's cache between being read and being searched.
  constexpr std::uint64_t block_size = 128 << 10;
  CleanRange range;
  range.fd_ = fd;
  range.offset_ = offset;
  range.length_ = length;
  EscapeWatch watch;
  std::string block;
  for (std::uint64_t done = 0; done < length; done += block.size()) {
    block.resize(std::min(block_size, length - done));
    if (read_at(fd, offset + done, block) != block.size())
      throw Failure("A file ended while it was being copied.");
    if (watch.ends_in(block)) return std::nullopt;
    watch.advance(block);
    if (done == 0) range.head_ = block.substr(0, overlap);
    range.tail_ = std::string(last_bytes(range.tail_ + std::string(last_bytes(block))));
  }
  return range;
}

std::string pack_without_escapes(std::string_view bytes) {
  constexpr std::size_t longest_literal = 128;
  std::string packed;
  packed.reserve(bytes.size() + bytes.size() / longest_literal + longest_harmless_run);
  while (!bytes.empty()) {
    std::string_view literal = bytes.substr(0, longest_literal);
    // The next count then falls inside the escape. No count that we use is itself a byte of the escape.
    if (const auto escape = find_escape(literal); escape != std::string_view::npos)
      literal = literal.substr(0, escape + 1);
    if (literal.size() < longest_literal) literal = literal.substr(0, longest_harmless_run);
    packed += static_cast<char>(literal.size() - 1);
    packed += literal;
    bytes.remove_prefix(literal.size());
  }
  return packed;
}

}  // namespace quire
