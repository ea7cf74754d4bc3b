#include "filters/raster/escape_free_rows.hpp"

#include <algorithm>
#include <vector>

#include "filters/raster/row_decoder.hpp"

namespace quire {
namespace {

/// The row as short runs, which are repeated only a few times. None of these counts is a byte of the escape.
/// One of them comes first and one before each pixel, so no escape can end in the result.
void write_in_short_runs(Sink& sink, ConstRow encoded, std::size_t times, const RasterShape& shape) {
  std::vector<std::uint8_t> decoded(shape.row_bytes());
  decode_row(encoded, shape.type, decoded);
  const std::size_t unit = shape.type.unit();
  std::string runs;
  for (std::string_view rest(reinterpret_cast<const char*>(decoded.data()), decoded.size()); !rest.empty();) {
    const std::string_view pixel = rest.substr(0, unit);
    std::size_t count = 0;
    for (; count < longest_harmless_run && rest.starts_with(pixel); ++count) rest.remove_prefix(unit);
    runs += static_cast<char>(count - 1);
    runs += pixel;
  }
  for (; times > 0; times -= std::min(times, longest_harmless_run))
    sink.write(static_cast<char>(std::min(times, longest_harmless_run) - 1) + runs);
}

}  // namespace

void write_rows(Sink& sink, std::string_view rows, const RasterShape& shape) {
  if (sink.try_write(rows)) return;
  while (!rows.empty()) {
    const ConstRow bytes(reinterpret_cast<const std::uint8_t*>(rows.data()), rows.size());
    const auto extent = measure_row(bytes.subspan(1), shape.row_bytes(), shape.type.unit());
    if (!extent) throw Failure("A raster page changed while it was being printed.");
    if (!sink.try_write(rows.substr(0, 1 + extent->length)))
      write_in_short_runs(sink, bytes.subspan(1, extent->length), bytes[0] + 1U, shape);
    rows.remove_prefix(1 + extent->length);
  }
}

}  // namespace quire
