#include "overlay/draw/barcode.hpp"

#include <fmt/core.h>
#include <zint.h>
#include <memory>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {

Barcode encode_barcode(FrameKind kind, const std::string& text) {
  const bool ean = kind == FrameKind::ean13;
  const auto refuse = [&](std::string_view why) {
    return Failure(
        fmt::format("\"{}\" cannot be {}: {}.", clean_text(text, 40), ean ? "an EAN-13" : "a Code 128", why));
  };
  // libzint would pad a shorter number, or make another kind of code of it.
  if (ean &&
      (text.size() < 12 || text.size() > 13 || text.find_first_not_of("0123456789") != std::string::npos))
    throw refuse("it needs 12 digits, or 13 with the check digit");
  const std::unique_ptr<zint_symbol, decltype(&ZBarcode_Delete)> symbol(ZBarcode_Create(), ZBarcode_Delete);
  if (!symbol) throw std::bad_alloc();
  symbol->symbology = !ean ? BARCODE_CODE128 : text.size() == 13 ? BARCODE_EANX_CHK : BARCODE_EANX;
  symbol->input_mode = UNICODE_MODE;
  symbol->output_options = BARCODE_QUIET_ZONES;
  symbol->show_hrt = 0;
  // At this scale a module is one unit wide.
  symbol->scale = 0.5;
  if (ZBarcode_Encode_and_Buffer_Vector(symbol.get(), reinterpret_cast<const unsigned char*>(text.data()),
                                        static_cast<int>(text.size()), 0) >= ZINT_ERROR) {
    const std::string_view error = symbol->errtxt;
    throw refuse(trim(error.substr(error.find(':') + 1)));
  }
  Barcode code{.modules = symbol->vector->width, .caption = reinterpret_cast<const char*>(symbol->text)};
  for (const zint_vector_rect* bar = symbol->vector->rectangles; bar != nullptr; bar = bar->next)
    code.bars.push_back({bar->x, bar->width});
  return code;
}

}  // namespace quire
