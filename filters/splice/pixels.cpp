#include "filters/splice/pixels.hpp"

#include <cstdint>
#include <unordered_map>

namespace quire {

Pixels without_unused_color(Pixels pixels) {
  if (pixels.channels == 1) return pixels;
  std::string& bytes = pixels.bytes;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    if (bytes[at] != bytes[at + 1] || bytes[at] != bytes[at + 2]) return pixels;
  }
  for (std::size_t at = 0; at < bytes.size() / 3; ++at) bytes[at] = bytes[3 * at];
  bytes.resize(bytes.size() / 3);
  pixels.channels = 1;
  return pixels;
}

PackedPixels pack_pixels(const Pixels& pixels) {
  constexpr std::size_t longest_palette = 256;
  const auto channels = static_cast<std::size_t>(pixels.channels);
  const auto as_they_are = [&] { return PackedPixels{8, "", pixels.row_bytes(), pixels.bytes}; };
  PackedPixels packed;
  std::unordered_map<std::uint32_t, char> known;
  std::string indices;
  indices.reserve(pixels.bytes.size() / channels);
  std::uint32_t last = ~0U;
  char index = 0;
  for (std::size_t at = 0; at < pixels.bytes.size(); at += channels) {
    std::uint32_t color = 0;
    for (std::size_t part = 0; part < channels; ++part)
      color = color << 8 | static_cast<unsigned char>(pixels.bytes[at + part]);
    if (color != last) {
      const auto [entry, is_new] = known.try_emplace(last = color, static_cast<char>(known.size()));
      if (is_new) packed.palette.append(pixels.bytes, at, channels);
      if (known.size() > (channels == 1 ? 16 : longest_palette)) return as_they_are();
      index = entry->second;
    }
    indices += index;
  }
  packed.bits = known.size() <= 2 ? 1 : known.size() <= 16 ? 4 : 8;
  packed.palette.resize(channels << packed.bits);
  packed.row_bytes = (static_cast<std::size_t>(pixels.width) * packed.bits + 7) / 8;
  packed.rows.resize(packed.row_bytes * pixels.height);
  const char* next = indices.data();
  for (std::size_t row = 0; row < packed.rows.size(); row += packed.row_bytes) {
    for (int bit = 0; bit < pixels.width * packed.bits; bit += packed.bits) {
      char& byte = packed.rows[row + bit / 8];
      byte = static_cast<char>(byte | *next++ << (8 - packed.bits - bit % 8));
    }
  }
  return packed;
}

}  // namespace quire
