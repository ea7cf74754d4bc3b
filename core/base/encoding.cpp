#include "core/base/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

using Converter = std::unique_ptr<void, int (*)(iconv_t)>;

Converter open_converter(const std::string& encoding) {
  iconv_t handle = iconv_open("UTF-8", encoding.c_str());
  return {reinterpret_cast<std::intptr_t>(handle) == -1 ? nullptr : handle, iconv_close};
}

bool is_ascii_letter(unsigned char c) {
  return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

/// The offset of the first byte that makes Windows-1252 an unlikely reading. Other scripts give long runs of
/// high bytes, and other Latin code pages put what would be symbols or capitals inside words.
std::optional<std::size_t> first_unwestern_byte(std::string_view bytes) {
  constexpr std::string_view unassigned = "\x81\x8d\x8f\x90\x9d";
  constexpr std::string_view inside_words = "\x85\x8c\x92\x96\x97\x9a\x9c\x9e\xa0\xad\xb4\xb7";
  constexpr std::string_view before_words =
      "\x80\x84\x8a\x8b\x8e\x91\x93\x95\xa1\xa3\xa7\xa9\xab\xb0\xb5\xbb\xbf";
  const auto at = [&](std::size_t i) {
    return static_cast<unsigned char>(i < bytes.size() ? bytes[i] : ' ');
  };
  const auto among = [](std::string_view set, char c) { return set.find(c) != std::string_view::npos; };
  int run = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    run = at(i) >= 0x80 && at(i) != at(i - 1) ? run + 1 : 0;
    if (at(i) < 0x80) continue;
    const bool letter_before = is_ascii_letter(at(i - 1));
    const bool letter_after = is_ascii_letter(at(i + 1));
    const bool symbol = at(i) < 0xc0 && !among(inside_words, bytes[i]);
    const bool misplaced_symbol = symbol && letter_after && (letter_before || !among(before_words, bytes[i]));
    const bool capital = (at(i) >= 0xc0 && at(i) < 0xdf && at(i) != 0xd7) || at(i) == 0x8e || at(i) == 0x9f;
    const bool misplaced_capital = capital && letter_before && at(i - 1) >= 'a';
    const bool stray_comma = at(i) == 0x82 && letter_before;
    if (run > 3 || among(unassigned, bytes[i]) || misplaced_symbol || misplaced_capital || stray_comma)
      return i;
  }
  return std::nullopt;
}

std::string with_plain_line_ends(std::string_view text) {
  while (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
  if (text.ends_with('\x1a')) text.remove_suffix(1);  // The end-of-file mark of DOS.
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      plain += text[i];
    } else if (!text.substr(i + 1).starts_with('\n') && !text.substr(i + 1).starts_with("\r\n")) {
      plain += '\n';
    }
  }
  return plain;
}

std::string convert_or_fail(std::string_view bytes, const std::string& encoding) {
  auto text = convert_to_utf8(bytes, encoding);
  if (!text) throw Failure(reason::broken_document, fmt::format("The text is not valid {}.", encoding));
  return with_plain_line_ends(*text);
}

}  // namespace

std::optional<std::string> convert_to_utf8(std::string_view bytes, const std::string& encoding) {
  const Converter converter = open_converter(encoding);
  if (!converter) return std::nullopt;
  std::string text;
  std::string block(16384, '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv does not write through it.
  std::size_t in_left = bytes.size();
  for (bool flushed = false; !flushed;) {
    flushed = in_left == 0;
    char* out = block.data();
    std::size_t out_left = block.size();
    const auto result = iconv(converter.get(), flushed ? nullptr : &in, &in_left, &out, &out_left);
    if (result == static_cast<std::size_t>(-1) && errno != E2BIG) return std::nullopt;
    text.append(block.data(), out);
  }
  return text;
}

bool is_known_encoding(const std::string& encoding) {
  return !encoding.empty() && open_converter(encoding);
}

std::optional<std::string> unicode_form(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (bytes.starts_with("\xef\xbb\xbf")) return "UTF-8";
  const auto head = bytes.substr(0, 4096);
  std::size_t even = 0;
  std::size_t odd = 0;
  for (std::size_t i = 0; i < head.size(); ++i) (i % 2 == 0 ? even : odd) += head[i] == 0 ? 1 : 0;
  if (odd > head.size() / 20 && even <= odd / 10) return "UTF-16LE";
  if (even > head.size() / 20 && odd <= even / 10) return "UTF-16BE";
  return std::nullopt;
}

std::string decode_text(std::string_view bytes, const std::optional<std::string>& legacy) {
  if (const auto form = unicode_form(bytes)) return convert_or_fail(bytes, *form);
  if (is_utf8(bytes)) return with_plain_line_ends(bytes);
  if (legacy) return convert_or_fail(bytes, *legacy);
  if (const auto offset = first_unwestern_byte(bytes)) {
    const auto line =
        std::count(bytes.begin(), bytes.begin() + static_cast<std::ptrdiff_t>(*offset), '\n') + 1;
    throw Failure(
        reason::broken_document,
        fmt::format("Line {} is in a code page that cannot be told for certain. Save the file as UTF-8.",
                    line));
  }
  return convert_or_fail(bytes, "WINDOWS-1252");
}

}  // namespace quire
