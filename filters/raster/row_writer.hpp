#pragma once

#include <string>
#include <vector>

#include "filters/raster/shape.hpp"

namespace quire {

/// Rows of pixels that lie `stride` bytes apart.
struct Band {
  const std::uint8_t* pixels = nullptr;
  std::size_t stride = 0;
  int rows = 0;
  /// The pixels are 8-bit greys, even if the page is in RGB.
  bool gray = false;
};

/// Appends a page's rows to a string, and counts a row that repeats instead of writing it again.
class RowWriter {
 public:
  RowWriter(std::string& into, const RasterShape& shape);

  void add(ConstRow pixels, int times = 1);
  /// A row of which the start and the end are encoded already.
  void add_between(ConstRow before, ConstRow pixels, ConstRow after);
  /// Rows that repeat within the band are not even encoded.
  void add_band(const Band& band);
  /// A row as `encode_row` leaves it.
  void add_encoded(ConstRow encoded, int times = 1);
  /// Appends the last row, which is held back in case it repeats.
  void flush();

 private:
  std::string& into_;
  std::size_t unit_;
  std::size_t row_bytes_;
  std::vector<std::uint8_t> scratch_;
  std::vector<std::uint8_t> held_;
  int held_times_ = 0;
};

}  // namespace quire
