#include "filters/read/plain_text.hpp"

#include <uchardet.h>

#include <memory>

#include <glib.h>
#include "core/base/encoding.hpp"
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/ticket/report.hpp"

namespace quire {
namespace {

constexpr int tab_width = 8;

std::string guess_code_page(std::string_view bytes) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  bytes = bytes.substr(0, 1 << 20);
  uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
  uchardet_data_end(detector.get());
  const std::string name = uchardet_get_charset(detector.get());
  // Windows saves text in supersets of these encodings, so the supersets are used for decoding.
  return name == "SHIFT_JIS" ? "CP932" : name == "EUC-KR" ? "CP949" : name;
}

/// Skips the rest of a terminal's colour or cursor sequence, whose escape character has already been read.
void skip_escape_sequence(std::string_view& line) {
  if (!line.starts_with('[')) return;
  const auto end = line.find_first_not_of("0123456789;:?", 1);
  if (end != std::string_view::npos && line[end] >= '@' && line[end] <= '~') line.remove_prefix(end + 1);
}

}  // namespace

std::string decode_document_text(std::string_view bytes, const std::optional<std::string>& legacy) {
  try {
    return decode_text(bytes, legacy);
  } catch (const Failure&) {
    const std::string guess = legacy || unicode_form(bytes) ? "" : guess_code_page(bytes);
    if (guess.empty() || !convert_to_utf8(bytes, guess)) throw;
    report_warning("The text is not Unicode, and was read as " + guess + ".");
    return decode_text(bytes, guess);
  }
}

int columns_of(char32_t character) {
  if (character < 0x300) return 1;
  return g_unichar_iszerowidth(character) != 0 ? 0 : g_unichar_iswide(character) != 0 ? 2 : 1;
}

std::size_t columns_of(std::string_view line) {
  std::size_t columns = 0;
  while (const auto character = take_character(line)) columns += columns_of(*character);
  return columns;
}

std::string printable_line(std::string_view line) {
  std::u32string characters;
  int column = 0;
  while (const auto character = take_character(line)) {
    if (*character == '\t') {
      characters.append(tab_width - column % tab_width, ' ');
      column += tab_width - column % tab_width;
    } else if (*character == '\b') {
      if (characters.empty()) continue;
      column -= columns_of(characters.back());
      characters.pop_back();
    } else if (*character == '\x1b') {
      skip_escape_sequence(line);
    } else if (*character >= ' ' && (*character < 0x7f || *character >= 0xa0) && *character != 0xfeff) {
      characters += *character == 0x2028 || *character == 0x2029 ? U' ' : *character;
      column += columns_of(characters.back());
    }
  }
  std::string printable;
  for (const char32_t character : characters) append_character(printable, character);
  printable.erase(printable.find_last_not_of(' ') + 1);
  return printable;
}

}  // namespace quire
