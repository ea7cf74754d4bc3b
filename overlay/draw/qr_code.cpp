#include "overlay/draw/qr_code.hpp"

#include <fmt/core.h>
#include <qrencode.h>

#include <memory>
#include <span>

#include "core/base/failure.hpp"

namespace quire {

QrCode encode_qr(const std::string& text) {
  const std::unique_ptr<QRcode, void (*)(QRcode*)> code(
      QRcode_encodeString(text.c_str(), 0, QR_ECLEVEL_M, QR_MODE_8, 1), QRcode_free);
  if (!code)
    throw Failure(reason::unprintable,
                  fmt::format("A QR code cannot hold {} bytes; it takes from 1 to 2331.", text.size()));
  QrCode result{code->width};
  for (const unsigned char module : std::span(code->data, code->width * code->width))
    result.dark.push_back((module & 1) != 0);
  return result;
}

}  // namespace quire
