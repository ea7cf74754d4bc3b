#pragma once

#include <string>
#include <vector>

namespace quire {

struct QrCode {
  /// Modules along a side, without the quiet zone.
  int side = 0;
  /// Row by row.
  std::vector<bool> dark;
};

/// At error correction level M. Throws a Failure for text that is empty or too long.
QrCode encode_qr(const std::string& text);

}  // namespace quire
