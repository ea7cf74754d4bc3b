#include "core/policy/printer.hpp"

#include <cups/cups.h>

#include "core/base/text.hpp"

namespace quire {

std::string_view mime_type(Language language) {
  return spelled("application/pdf", "image/pwg-raster", "image/urf", "application/postscript",
                 "application/vnd.hp-pclxl")
      .at(static_cast<std::size_t>(language));
}

std::string_view file_extension(Language language) {
  return spelled("pdf", "pwg", "urf", "ps", "pxl").at(static_cast<std::size_t>(language));
}

std::optional<Finishing> find_finishing(std::string_view name) {
  const auto number = parse_integer(name).value_or(ippEnumValue("finishings", ascii_lower(name).c_str()));
  if (number < 3 || number > 101) return std::nullopt;
  return static_cast<Finishing>(number);
}

std::string finishing_name(Finishing finishing) {
  return ippEnumString("finishings", static_cast<int>(finishing));
}

}  // namespace quire
