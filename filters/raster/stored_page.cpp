#include "filters/raster/stored_page.hpp"

#include <algorithm>

#include "core/base/failure.hpp"
#include "filters/raster/row_decoder.hpp"

namespace quire {

void RowReader::load_stretch_with(int row) {
  const auto next =
      std::partition_point(page_.stretches.begin(), page_.stretches.end(),
                           [&](const RasterPage::Stretch& stretch) { return stretch.row <= row; });
  const RasterPage::Stretch& stretch = *(next - 1);
  bytes_.resize(next->offset - stretch.offset);
  read_at(page_.file->get(), stretch.offset, {reinterpret_cast<char*>(bytes_.data()), bytes_.size()});
  rows_.clear();
  const RasterShape& shape = page_.header.shape;
  ConstRow rest = bytes_;
  for (int first = stretch.row; first < next->row; first = rows_.back().end) {
    const auto extent =
        rest.empty() ? std::nullopt : measure_row(rest.subspan(1), shape.row_bytes(), shape.type.unit());
    if (!extent) throw Failure("A raster page changed while it was being printed.");
    rows_.push_back({rest.subspan(1, extent->length), first, std::min(first + rest[0] + 1, next->row)});
    rest = rest.subspan(1 + extent->length);
  }
}

RowReader::Repeated RowReader::find(int row) {
  if (rows_.empty() || row < rows_.front().first || row >= rows_.back().end) load_stretch_with(row);
  return *std::partition_point(rows_.begin(), rows_.end(),
                               [&](const Repeated& each) { return each.end <= row; });
}

}  // namespace quire
