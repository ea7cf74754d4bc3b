#pragma once

#include <string>
#include <vector>

namespace quire {

struct QrCode {
  /// This is the number of modules along one side, without the quiet zone.
  int side = 0;
  /// The modules are stored row by row.
  std::vector<bool> dark;
};

/// Encodes the text at error correction level M. Throws a Failure for text that is empty or too long.
QrCode encode_qr(const std::string& text);

}  // namespace quire
