#include "filters/raster/row_writer.hpp"

#include <algorithm>
#include <cstring>

#include "filters/raster/row_encoder.hpp"

namespace quire {

RowWriter::RowWriter(std::string& into, const RasterShape& shape)
    : into_(into),
      unit_(shape.type.unit()),
      row_bytes_(shape.row_bytes()),
      scratch_(longest_encoding(row_bytes_)) {}

void RowWriter::add(ConstRow pixels, int times) {
  add_encoded({scratch_.data(), encode_row(pixels, unit_, scratch_)}, times);
}

void RowWriter::add_between(ConstRow before, ConstRow pixels, ConstRow after) {
  auto end = std::copy(before.begin(), before.end(), scratch_.begin());
  end += static_cast<std::ptrdiff_t>(encode_row(pixels, unit_, {end, scratch_.end()}));
  add_encoded({scratch_.begin(), std::copy(after.begin(), after.end(), end)});
}

void RowWriter::add_band(const Band& band) {
  const bool widens = band.gray && unit_ == 3;
  const std::size_t length = widens ? row_bytes_ / unit_ : row_bytes_;
  for (int y = 0; y < band.rows;) {
    const ConstRow row(band.pixels + y * band.stride, length);
    int times = 1;
    while (y + times < band.rows && std::memcmp(row.data(), row.data() + times * band.stride, length) == 0)
      ++times;
    add_encoded(
        {scratch_.data(), widens ? encode_gray_row_as_rgb(row, scratch_) : encode_row(row, unit_, scratch_)},
        times);
    y += times;
  }
}

void RowWriter::add_encoded(ConstRow encoded, int times) {
  if (!std::equal(encoded.begin(), encoded.end(), held_.begin(), held_.end())) {
    flush();
    held_.assign(encoded.begin(), encoded.end());
  }
  held_times_ += times;
}

void RowWriter::flush() {
  constexpr int most_repeats = 256;
  for (; held_times_ > 0; held_times_ -= std::min(held_times_, most_repeats)) {
    into_ += static_cast<char>(std::min(held_times_, most_repeats) - 1);
    into_.append(reinterpret_cast<const char*>(held_.data()), held_.size());
  }
}

}  // namespace quire
