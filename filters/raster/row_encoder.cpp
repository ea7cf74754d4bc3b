#include "filters/raster/row_encoder.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

namespace quire {
namespace {

constexpr std::size_t longest_run = 128;

/// Writes codes for pixels that are `Unit` bytes long in the row and `Coded` bytes long in the output. The
/// two differ only for grey that is written as RGB.
template <std::size_t Unit, std::size_t Coded>
struct CodeWriter {
  std::uint8_t* out;

  void put_pixels(const std::uint8_t* pixels, std::size_t count) {
    if constexpr (Unit == Coded) {
      std::memcpy(out, pixels, count * Unit);
    } else {
      for (std::size_t at = 0; at < count; ++at) std::memset(out + at * Coded, pixels[at], Coded);
    }
    out += count * Coded;
  }

  void put_run(const std::uint8_t* pixel, std::size_t count) {
    for (; count > longest_run; count -= longest_run) {
      *out++ = longest_run - 1;
      put_pixels(pixel, 1);
    }
    *out++ = static_cast<std::uint8_t>(count - 1);
    put_pixels(pixel, 1);
  }

  void put_literals(const std::uint8_t* pixels, std::size_t count) {
    for (std::size_t part = 0; count > 0; count -= part, pixels += part * Unit) {
      part = std::min(count, longest_run);
      *out++ = static_cast<std::uint8_t>(257 - part);  // For one pixel this wraps to 0, a run of one.
      put_pixels(pixels, part);
    }
  }
};

template <std::size_t Unit>
bool equals_next(const std::uint8_t* pixel) {
  return std::memcmp(pixel, pixel + Unit, Unit) == 0;
}

template <std::size_t Unit, std::size_t Coded>
std::size_t encode_by_pixel(ConstRow row, std::uint8_t* const start) {
  CodeWriter<Unit, Coded> codes{start};
  const std::size_t last = row.size() - Unit;
  for (std::size_t at = 0, end = 0; at <= last; at = end) {
    if (at < last && equals_next<Unit>(&row[at])) {
      while (end < last && equals_next<Unit>(&row[end])) end += Unit;
      end += Unit;
      codes.put_run(&row[at], (end - at) / Unit);
    } else {
      while (end < last && !equals_next<Unit>(&row[end])) end += Unit;
      if (end == last) end += Unit;
      codes.put_literals(&row[at], (end - at) / Unit);
    }
  }
  return static_cast<std::size_t>(codes.out - start);
}

#if defined(__x86_64__)
/// Describes the pixels of a row in words of 64 bits. Each bit stands for a byte, and only the bit of a
/// pixel's first byte is used.
template <std::size_t Unit>
struct PixelBits {
  /// The bytes that one word covers.
  static constexpr std::size_t span = 64 / Unit * Unit;
  static constexpr std::uint64_t every_pixel = Unit == 1 ? ~0ULL : 0x1249249249249249;

  [[gnu::target("avx2")]] static std::uint64_t equal_bytes(const std::uint8_t* at) {
    return static_cast<std::uint32_t>(_mm256_movemask_epi8(
        _mm256_cmpeq_epi8(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(at)),
                          _mm256_loadu_si256(reinterpret_cast<const __m256i*>(at + Unit)))));
  }

  /// The pixels from the byte `at` on that equal the next one.
  [[gnu::target("avx2")]] static std::uint64_t repeated(ConstRow row, std::size_t at) {
    if (at + 64 + Unit <= row.size()) [[likely]] {
      const std::uint64_t equal = equal_bytes(&row[at]) | equal_bytes(&row[at + 32]) << 32;
      return Unit == 1 ? equal : equal & equal >> 1 & equal >> 2 & every_pixel;
    }
    std::uint64_t bits = 0;
    for (std::size_t byte = 0; byte < span && at + byte + Unit < row.size(); byte += Unit)
      bits |= std::uint64_t{equals_next<Unit>(&row[at + byte])} << byte;
    return bits;
  }
};

/// A line of text has a run every few pixels, and a loop that looks for the end of each is mispredicted every
/// time. So this first lists where the codes end, with hardly a branch, and then writes them.
template <std::size_t Unit, std::size_t Coded>
[[gnu::target("avx2,bmi,popcnt"), gnu::flatten]] std::size_t encode_with_vectors(ConstRow row,
                                                                                 std::uint8_t* const start) {
  using Bits = PixelBits<Unit>;
  constexpr std::size_t batch = 512;
  constexpr std::size_t group = Unit == 1 ? 6 : 3;
  std::array<std::uint32_t, batch + 64 + group> ends;
  CodeWriter<Unit, Coded> codes{start};
  std::size_t done = 0;
  std::uint64_t before = 0;
  std::uint64_t here = Bits::repeated(row, 0);
  for (std::size_t at = 0; at < row.size();) {
    std::size_t count = 0;
    for (; count < batch && at < row.size(); at += Bits::span) {
      const std::uint64_t after = Bits::repeated(row, at + Bits::span);
      // A code ends with a pixel that differs from the next, if either of the two belongs to a run.
      std::uint64_t last_pixels =
          ~here & Bits::every_pixel &
          (here << Unit | before >> (Bits::span - Unit) | here >> Unit | after << (Bits::span - Unit));
      const std::size_t total = count + std::popcount(last_pixels);
      do {
#pragma GCC unroll 6
        for (std::size_t slot = 0; slot < group; ++slot, last_pixels &= last_pixels - 1)
          ends[count++] = static_cast<std::uint32_t>(at + Unit + std::countr_zero(last_pixels));
      } while (last_pixels != 0);
      count = total;
      before = std::exchange(here, after);
    }
    for (const std::size_t end : std::span(ends).first(count)) {
      if (end - done > Unit && equals_next<Unit>(&row[done])) [[likely]] {
        codes.put_run(&row[done], (end - done) / Unit);
      } else {
        codes.put_literals(&row[done], (end - done) / Unit);
      }
      done = end;
    }
  }
  codes.put_literals(row.data() + done, (row.size() - done) / Unit);
  return static_cast<std::size_t>(codes.out - start);
}
#endif

template <std::size_t Unit, std::size_t Coded>
std::size_t encode(ConstRow row, Row into) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi"))
    return encode_with_vectors<Unit, Coded>(row, into.data());
#endif
  return encode_by_pixel<Unit, Coded>(row, into.data());
}

}  // namespace

std::size_t encode_row(ConstRow row, std::size_t unit, Row into) {
  return unit == 3 ? encode<3, 3>(row, into) : encode<1, 1>(row, into);
}

std::size_t encode_row_scalar(ConstRow row, std::size_t unit, Row into) {
  return unit == 3 ? encode_by_pixel<3, 3>(row, into.data()) : encode_by_pixel<1, 1>(row, into.data());
}

std::size_t encode_gray_row_as_rgb(ConstRow row, Row into) {
  return encode<1, 3>(row, into);
}

}  // namespace quire
