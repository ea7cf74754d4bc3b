#include "filters/raster/row_decoder.hpp"

#include <algorithm>
#include <cstring>

namespace quire {
namespace {

constexpr std::uint8_t rest_is_paper = 128;

/// Passes over runs, but not the row's last, eight at a time. Text is nearly all runs, and each code's place
/// is then known without the one before, so the processor can load them together.
inline void skip_runs(ConstRow bytes, std::size_t unit, std::size_t pixels, std::size_t& at,
                      std::size_t& done) {
  constexpr std::size_t group = 8;
  for (const std::size_t step = 1 + unit; at + group * step <= bytes.size(); at += group * step) {
    std::size_t count = group;
    std::size_t any = 0;
#pragma GCC unroll 8
    for (std::size_t run = 0; run < group; ++run) {
      count += bytes[at + run * step];
      any |= bytes[at + run * step];
    }
    if (any >= rest_is_paper || done + count >= pixels) return;
    done += count;
  }
}

void fill_run(std::uint8_t* into, const std::uint8_t* pixel, std::size_t unit, std::size_t length) {
  if (std::all_of(pixel + 1, pixel + unit, [&](std::uint8_t byte) { return byte == *pixel; })) {
    std::memset(into, *pixel, length);
    return;
  }
  std::memcpy(into, pixel, unit);
  for (std::size_t done = unit; done < length; done *= 2)
    std::memcpy(into + done, into, std::min(done, length - done));
}

}  // namespace

std::optional<RowExtent> measure_row(ConstRow bytes, std::size_t row_bytes, std::size_t unit) {
  const std::size_t pixels = row_bytes / unit;
  std::size_t at = 0;
  std::size_t done = 0;
  while (done < pixels) {
    skip_runs(bytes, unit, pixels, at, done);
    if (at >= bytes.size()) return std::nullopt;
    const std::size_t code = bytes[at];
    if (code < rest_is_paper) {
      done += code + 1;
      at += 1 + unit;
    } else if (code == rest_is_paper) {
      return RowExtent{at + 1, true};
    } else {
      // libcups takes only as many pixels as the row has room for.
      at += 1 + std::min(257 - code, pixels - done) * unit;
      done += 257 - code;
    }
  }
  if (at > bytes.size()) return std::nullopt;
  return RowExtent{at, done > pixels};
}

RowWindow find_window(ConstRow row, std::size_t unit, std::size_t left, std::size_t right) {
  std::size_t start = 0;
  std::size_t first_pixel = 0;
  std::size_t at = 0;
  std::size_t pixel = 0;
  while (pixel < right && at < row.size()) {
    const std::size_t code = row[at];
    pixel += code < rest_is_paper ? code + 1 : 257 - code;
    at += 1 + (code < rest_is_paper ? 1 : 257 - code) * unit;
    if (pixel <= left) {
      start = at;
      first_pixel = pixel;
    }
  }
  return {row.first(start), row.subspan(start, at - start), row.subspan(at), first_pixel,
          pixel - first_pixel};
}

void decode_row(ConstRow bytes, PixelType type, Row into) {
  const std::size_t unit = type.unit();
  const std::uint8_t* in = bytes.data();
  for (std::size_t at = 0; at < into.size();) {
    const std::size_t code = *in++;
    const std::size_t room = into.size() - at;
    if (code == rest_is_paper) {
      std::memset(&into[at], type.paper(), room);
      return;
    }
    const std::size_t length = std::min((code < rest_is_paper ? code + 1 : 257 - code) * unit, room);
    if (code < rest_is_paper) {
      fill_run(&into[at], in, unit, length);
      in += unit;
    } else {
      std::memcpy(&into[at], in, length);
      in += length;
    }
    at += length;
  }
}

}  // namespace quire
