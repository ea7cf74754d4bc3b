#pragma once

#include <vector>

#include "filters/io/sink.hpp"
#include "filters/raster/shape.hpp"

namespace quire {

/// Writes a page's rows, and counts a row that repeats instead of writing it again.
class RowWriter {
 public:
  RowWriter(Sink& sink, const RasterShape& shape);

  void add(ConstRow pixels, int times = 1);
  /// Rows that lie `stride` bytes apart. Repeats among them are not even encoded.
  void add_band(const std::uint8_t* pixels, std::size_t stride, int rows);
  /// A row as `encode_row` leaves it.
  void add_encoded(ConstRow encoded, int times = 1);
  /// Must precede anything else that is written to the sink.
  void flush();

 private:
  Sink& sink_;
  std::size_t unit_;
  std::size_t row_bytes_;
  std::vector<std::uint8_t> scratch_;
  std::vector<std::uint8_t> held_;
  int held_times_ = 0;
};

}  // namespace quire
