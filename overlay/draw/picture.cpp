#include "overlay/draw/picture.hpp"

#include <cairo.h>
#include <fmt/core.h>

#include "core/base/failure.hpp"
#include "core/policy/document_format.hpp"
#include "core/system/files.hpp"
#include "overlay/draw/jpeg.hpp"
#include "overlay/draw/png.hpp"

namespace quire {
namespace {

constexpr std::size_t largest_picture_file = 64 << 20;

void attach(cairo_surface_t* surface, const char* mime_type, std::string bytes) {
  auto* kept = new std::string(std::move(bytes));
  cairo_surface_set_mime_data(
      surface, mime_type, reinterpret_cast<const unsigned char*>(kept->data()), kept->size(),
      [](void* owned) { delete static_cast<std::string*>(owned); }, kept);
}

Picture decode_picture(const std::filesystem::path& file, std::string bytes, std::optional<Size> room) {
  const DocumentFormat format = recognise_format(bytes).format;
  if (format == DocumentFormat::png) {
    Surface pixels = decode_png(bytes);
    const Size size{static_cast<double>(cairo_image_surface_get_width(pixels.get())),
                    static_cast<double>(cairo_image_surface_get_height(pixels.get()))};
    return {file, size, std::move(pixels), {}};
  }
  if (format != DocumentFormat::jpeg) throw Failure("It is not a PNG or JPEG picture.");
  JpegFacts facts;
  Surface pixels = decode_jpeg(bytes, facts, room);
  // The PDF then holds the JPEG as it is. Cairo would get Adobe's inverted CMYK wrong.
  if (facts.components != 4 && !room) attach(pixels.get(), CAIRO_MIME_TYPE_JPEG, std::move(bytes));
  return {file, facts.upright_size(), std::move(pixels), facts.upright()};
}

}  // namespace

Picture load_picture(const std::filesystem::path& file, std::optional<Size> room) {
  std::string bytes = read_file(file, largest_picture_file);
  try {
    Picture picture = decode_picture(file, std::move(bytes), room);
    attach(picture.pixels.get(), CAIRO_MIME_TYPE_UNIQUE_ID, file.string());
    return picture;
  } catch (const Failure& failure) {
    throw failure.reworded(fmt::format("{}: {}", file.string(), failure.what()));
  }
}

}  // namespace quire
