#include "filters/pdf/syntax.hpp"

#include <fmt/core.h>
#include <libdeflate.h>

#include <algorithm>
#include <cmath>
#include <memory>

namespace quire {

std::string pdf_number(double value) {
  if (!std::isfinite(value) || std::abs(value) < 1e-8) return "0";
  std::string text = fmt::format("{:.{}f}", std::clamp(value, -2e9, 2e9), std::abs(value) < 10 ? 8 : 4);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string pdf_matrix(const Matrix& matrix) {
  return fmt::format("{} {} {} {} {} {}", pdf_number(matrix.a), pdf_number(matrix.b), pdf_number(matrix.c),
                     pdf_number(matrix.d), pdf_number(matrix.e), pdf_number(matrix.f));
}

std::string pdf_box(const Rect& box) {
  return fmt::format("[{} {} {} {}]", pdf_number(box.x), pdf_number(box.y), pdf_number(box.right()),
                     pdf_number(box.bottom()));
}

std::string pdf_reference(int object) {
  return std::to_string(object) + " 0 R";
}

std::string deflate_bytes(std::string_view bytes) {
  constexpr int quick_level = 2;
  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
      libdeflate_alloc_compressor(quick_level), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  std::string packed(libdeflate_zlib_compress_bound(compressor.get(), bytes.size()), '\0');
  packed.resize(
      libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(), packed.data(), packed.size()));
  packed.shrink_to_fit();
  return packed;
}

}  // namespace quire
