#include "filters/flatten/text_extent.hpp"

#include <algorithm>
#include <cmath>
#include "filters/flatten/resources.hpp"
#include "filters/pdf_objects/entry.hpp"

namespace quire {
namespace {

/// The most that a letter can advance, in units of the font's size.
double widest_advance(const QPDFObjectHandle& font, unsigned char code) {
  constexpr double of_any_letter = 1.1;
  if (entry_of(font, "/Encoding").isNameAndEquals("/Identity-H")) return of_any_letter / 2;
  QPDFObjectHandle widths = entry_of(font, "/Widths");
  QPDFObjectHandle first = entry_of(font, "/FirstChar");
  const long long index = first.isInteger() ? code - std::clamp(first.getIntValue(), -1000LL, 1000LL) : -1;
  if (!widths.isArray() || index < 0 || index >= widths.getArrayNItems()) return of_any_letter;
  QPDFObjectHandle width = widths.getArrayItem(static_cast<int>(index));
  return width.isNumber() ? std::abs(width.getNumericValue()) / 1000 : of_any_letter;
}

/// A Type 3 font may draw anywhere, and a composite one may run down the page.
bool has_known_extent(const QPDFObjectHandle& font) {
  QPDFObjectHandle kind = entry_of(font, "/Subtype");
  QPDFObjectHandle encoding = entry_of(font, "/Encoding");
  if (kind.isNameAndEquals("/Type0")) return encoding.isName() && encoding.getName().ends_with('H');
  return kind.isName() && kind.getName() != "/Type3";
}

}  // namespace

void TextExtent::start_line(const Matrix& line) {
  line_ = line;
  nearest_ = farthest_ = 0;
}

void TextExtent::follow(const ContentCommand& command, TextSettings& settings) {
  const auto set = [&](double& setting, double unit = 1) {
    if (command.has_numbers(1)) setting = command.number(0) * unit;
  };
  switch (command.code) {
    case op("BT"):
      return start_line({});
    case op("Tc"):
      return set(settings.letter_space);
    case op("Tw"):
      return set(settings.word_space);
    case op("TL"):
      return set(settings.leading);
    case op("Ts"):
      return set(settings.rise);
    case op("Tz"):
      return set(settings.stretch, 0.01);
    case op("Tr"):
      if (command.has_numbers(1)) settings.mode = static_cast<int>(std::clamp(command.number(0), 0.0, 7.0));
      return;
    case op("Tm"):
      if (command.has_numbers(6))
        start_line({command.number(0), command.number(1), command.number(2), command.number(3),
                    command.number(4), command.number(5)});
      return;
    case op("TD"):
    case op("Td"):
      if (!command.has_numbers(2)) return;
      if (command.code == op("TD")) settings.leading = -command.number(1);
      return start_line(Matrix::translate(command.number(0), command.number(1)).then(line_));
    case op("\""):
      if (command.shape == "nns") {
        settings.word_space = command.number(0);
        settings.letter_space = command.number(1);
      }
      [[fallthrough]];
    case op("'"):
    case op("T*"):
      return start_line(Matrix::translate(0, -settings.leading).then(line_));
    default:
      return;
  }
}

Bounds TextExtent::show(const ContentCommand& command, const TextSettings& settings) {
  const auto advance = [&](double distance) {
    (distance * settings.stretch > 0 ? farthest_ : nearest_) += distance * settings.stretch;
  };
  for (const Operand& operand : command.operands) {
    if (operand.kind == Operand::Kind::number && command.code == op("TJ"))
      advance(-operand.number / 1000 * settings.size);
    if (operand.kind != Operand::Kind::string) continue;
    for (const unsigned char code : string_bytes(operand.text)) {
      advance(widest_advance(settings.font, code) * settings.size);
      advance(settings.letter_space);
      if (code == ' ') advance(settings.word_space);
    }
  }
  if (!has_known_extent(settings.font)) return Bounds::everywhere();
  const double overhang = std::abs(settings.size * settings.stretch) / 2;
  return Bounds::between({nearest_ - overhang, settings.rise - 0.6 * settings.size},
                         {farthest_ + overhang, settings.rise + 1.3 * settings.size})
      .mapped(line_);
}

}  // namespace quire
