#include "filters/raster/row_codec.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include <algorithm>
#include <bit>
#include <cstring>

namespace quire {
namespace {

constexpr std::size_t longest_run = 128;
constexpr std::uint8_t rest_is_paper = 128;

/// Finds the ends of runs. Offsets are in bytes, and `last` is that of the row's last pixel.
template <std::size_t Unit>
struct ScalarSearch {
  /// The first pixel from `at` that differs from the next, or `last`.
  static std::size_t change(const std::uint8_t* row, std::size_t at, std::size_t last) {
    while (at < last && std::memcmp(row + at, row + at + Unit, Unit) == 0) at += Unit;
    return at;
  }
  /// The first pixel from `at` that equals the next, or `last`.
  static std::size_t repeat(const std::uint8_t* row, std::size_t at, std::size_t last) {
    while (at < last && std::memcmp(row + at, row + at + Unit, Unit) != 0) at += Unit;
    return at;
  }
};

template <std::size_t Unit, class Search>
std::size_t encode_with(ConstRow row, std::uint8_t* const start) {
  const std::uint8_t* const pixels = row.data();
  const std::size_t last = row.size() - Unit;
  std::uint8_t* out = start;
  for (std::size_t at = 0; at <= last;) {
    std::size_t end = Search::change(pixels, at, last);
    if (end > at) {
      for (std::size_t count = (end - at) / Unit + 1; count > 0; count -= std::min(count, longest_run)) {
        *out++ = static_cast<std::uint8_t>(std::min(count, longest_run) - 1);
        std::memcpy(out, pixels + at, Unit);
        out += Unit;
      }
      at = end + Unit;
      continue;
    }
    end = Search::repeat(pixels, at, last);
    if (end == last) end += Unit;
    while (at < end) {
      const std::size_t count = std::min((end - at) / Unit, longest_run);
      *out++ = static_cast<std::uint8_t>(257 - count);  // One pixel gives 0: a run of one.
      std::memcpy(out, pixels + at, count * Unit);
      out += count * Unit;
      at += count * Unit;
    }
  }
  return static_cast<std::size_t>(out - start);
}

#if defined(__x86_64__)
/// Compares 32 bytes with those one pixel further on.
template <std::size_t Unit>
struct VectorSearch {
  static constexpr std::size_t width = 32;

  [[gnu::target("avx2")]] static std::uint32_t equal_bytes(const std::uint8_t* at) {
    return _mm256_movemask_epi8(
        _mm256_cmpeq_epi8(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(at)),
                          _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at + Unit))));
  }
  [[gnu::target("avx2")]] static std::size_t change(const std::uint8_t* row, std::size_t at,
                                                    std::size_t last) {
    for (; at + width <= last; at += width) {
      if (const std::uint32_t differing = ~equal_bytes(row + at))
        return (at + std::countr_zero(differing)) / Unit * Unit;
    }
    return ScalarSearch<Unit>::change(row, at / Unit * Unit, last);
  }
  [[gnu::target("avx2")]] static std::size_t repeat(const std::uint8_t* row, std::size_t at,
                                                    std::size_t last) {
    constexpr std::uint32_t pixel_starts = 0x09249249;
    for (; at + width <= last; at += width / Unit * Unit) {
      std::uint32_t equal = equal_bytes(row + at);
      if constexpr (Unit == 3) equal &= equal >> 1 & equal >> 2 & pixel_starts;
      if (equal != 0) return at + std::countr_zero(equal);
    }
    return ScalarSearch<Unit>::repeat(row, at, last);
  }
};

template <std::size_t Unit>
[[gnu::target("avx2"), gnu::flatten]] std::size_t encode_with_vectors(ConstRow row, std::uint8_t* start) {
  return encode_with<Unit, VectorSearch<Unit>>(row, start);
}
#endif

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

std::size_t encode_row_scalar(ConstRow row, std::size_t unit, Row into) {
  return unit == 3 ? encode_with<3, ScalarSearch<3>>(row, into.data())
                   : encode_with<1, ScalarSearch<1>>(row, into.data());
}

std::size_t encode_row(ConstRow row, std::size_t unit, Row into) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) {
    return unit == 3 ? encode_with_vectors<3>(row, into.data()) : encode_with_vectors<1>(row, into.data());
  }
#endif
  return encode_row_scalar(row, unit, into);
}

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
