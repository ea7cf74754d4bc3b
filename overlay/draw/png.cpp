#include "overlay/draw/png.hpp"

#include <cairo.h>
#include <fmt/core.h>
#include <png.h>

#include <span>

#include "core/base/failure.hpp"
#include "overlay/draw/jpeg.hpp"

namespace quire {
namespace {

class PngDecoder {
 public:
  PngDecoder() { image.version = PNG_IMAGE_VERSION; }
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;
  ~PngDecoder() { png_image_free(&image); }

  void open(std::string_view bytes) {
    check(png_image_begin_read_from_memory(&image, bytes.data(), bytes.size()));
    if (static_cast<long>(image.width) * image.height > most_picture_pixels) {
      throw Failure(reason::unprintable, fmt::format("The picture has more than {} million pixels.",
                                                     most_picture_pixels / 1000000));
    }
    image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
  }

  void read(png_uint_32 format, void* pixels) {
    image.format = format;
    const png_color white{255, 255, 255};
    check(png_image_finish_read(&image, &white, pixels, 0, nullptr));
  }

  png_image image{};

 private:
  void check(int result) const {
    if (result == 0)
      throw Failure(reason::broken_document, fmt::format("The PNG picture is damaged: {}.", image.message));
  }
};

}  // namespace

FlatPng flatten_png(std::string_view bytes) {
  PngDecoder decoder;
  decoder.open(bytes);
  FlatPng png{static_cast<int>(decoder.image.width), static_cast<int>(decoder.image.height),
              (decoder.image.format & PNG_FORMAT_FLAG_COLOR) == 0};
  png.pixels.resize(static_cast<std::size_t>(png.width) * png.height * (png.gray ? 1 : 3));
  decoder.read(png.gray ? PNG_FORMAT_GRAY : PNG_FORMAT_RGB, png.pixels.data());
  return png;
}

// libpng's simplified interface does not give the pHYs chunk.
Size png_density(std::string_view bytes) {
  const auto number_at = [&](std::size_t at) {
    return png_get_uint_32(reinterpret_cast<png_const_bytep>(&bytes[at]));
  };
  for (std::size_t at = 8; at + 17 <= bytes.size(); at += std::size_t{12} + number_at(at)) {
    if (bytes.substr(at + 4, 4) != "pHYs" || number_at(at + 8) == 0) continue;
    // Without a unit, the numbers give only the shape of a pixel.
    const double unit = bytes[at + 16] == PNG_RESOLUTION_METER ? 0.0254 : 1.0 / number_at(at + 8);
    return {unit * number_at(at + 8), unit * number_at(at + 12)};
  }
  return {};
}

std::string encode_png(const FlatPng& picture) {
  png_image image{.version = PNG_IMAGE_VERSION,
                  .width = static_cast<png_uint_32>(picture.width),
                  .height = static_cast<png_uint_32>(picture.height),
                  .format = picture.gray ? png_uint_32{PNG_FORMAT_GRAY} : png_uint_32{PNG_FORMAT_RGB}};
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, picture.pixels.data(), 0, nullptr) == 0) {
    throw Failure(fmt::format("The PNG cannot be written: {}.", image.message));
  }
  bytes.resize(size);
  return bytes;
}

Surface decode_png(std::string_view bytes) {
  PngDecoder decoder;
  decoder.open(bytes);
  const bool transparent = (decoder.image.format & PNG_FORMAT_FLAG_ALPHA) != 0;
  Surface surface(cairo_image_surface_create(transparent ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24,
                                             static_cast<int>(decoder.image.width),
                                             static_cast<int>(decoder.image.height)));
  unsigned char* data = cairo_image_surface_get_data(surface.get());
  if (data == nullptr)
    throw Failure(reason::unprintable, "The picture is too large: a side has at most 32,767 pixels.");
  const std::span pixels(data, std::size_t{4} * decoder.image.width * decoder.image.height);
  decoder.read(PNG_FORMAT_BGRA, data);
  // Cairo wants colours multiplied by their alpha.
  for (std::size_t i = 0; transparent && i < pixels.size(); i += 4) {
    for (std::size_t part = i; part < i + 3; ++part)
      pixels[part] = static_cast<unsigned char>((pixels[part] * pixels[i + 3] + 127) / 255);
  }
  cairo_surface_mark_dirty(surface.get());
  return surface;
}

}  // namespace quire
