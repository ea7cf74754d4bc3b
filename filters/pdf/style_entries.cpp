#include "filters/pdf/style_entries.hpp"

#include <qpdf/QPDFObjectHandle.hh>

#include <algorithm>

namespace quire {

std::vector<double> pdf_numbers(QPDFObjectHandle array) {
  std::vector<double> numbers;
  if (!array.isArray()) return numbers;
  for (QPDFObjectHandle item : array.getArrayAsVector()) {
    if (item.isNumber()) numbers.push_back(item.getNumericValue());
  }
  return numbers;
}

std::optional<Color> pdf_color(const std::vector<double>& parts) {
  if (parts.size() == 1) return Color{parts[0], parts[0], parts[0]};
  if (parts.size() == 3) return Color{parts[0], parts[1], parts[2]};
  if (parts.size() != 4) return std::nullopt;
  return Color{(1 - parts[0]) * (1 - parts[3]), (1 - parts[1]) * (1 - parts[3]),
               (1 - parts[2]) * (1 - parts[3])};
}

double border_width(QPDFObjectHandle annotation) {
  QPDFObjectHandle style = annotation.getKey("/BS");
  if (style.isDictionary() && style.getKey("/W").isNumber())
    return std::clamp(style.getKey("/W").getNumericValue(), 0.0, 100.0);
  const auto border = pdf_numbers(annotation.getKey("/Border"));
  return border.size() >= 3 ? std::clamp(border[2], 0.0, 100.0) : 1;
}

}  // namespace quire
