#include <fmt/core.h>

#include "filters/io/mapped_file.hpp"
#include "filters/pdf/syntax.hpp"
#include "filters/read/reader.hpp"
#include "overlay/draw/jpeg.hpp"
#include "overlay/draw/png.hpp"

namespace quire {
namespace {

/// A picture that states no resolution is taken to have this many dots per inch.
constexpr double screen_density = 96;

std::string describe_image(int width, int height, int components) {
  return fmt::format("/Width {}/Height {}/BitsPerComponent 8/ColorSpace/Device{}", width, height,
                     components == 1   ? "Gray"
                     : components == 3 ? "RGB"
                                       : "CMYK");
}

Page page_of_picture(PdfImage image, Size pixels, double density, const Matrix& upright) {
  const Size size{pixels.width * points_per_inch / density, pixels.height * points_per_inch / density};
  const Layer layer{std::make_shared<const PdfImage>(std::move(image)),
                    upright.then(Matrix::scale(size.width, size.height)), Rect::of(size)};
  return {.size = size, .layers = [layer] { return std::vector{layer}; }, .scale_to_fit = true};
}

/// The JPEG goes to the printer as it is, so it loses no quality.
Page page_of_jpeg(std::string_view bytes) {
  const JpegFacts facts = examine_jpeg(bytes);
  const std::string description = describe_image(facts.width, facts.height, facts.components) +
                                  "/Filter/DCTDecode" + (facts.inverted ? "/Decode[1 0 1 0 1 0 1 0]" : "");
  return page_of_picture({description, std::string(bytes)}, facts.upright_size(),
                         facts.density.value_or(screen_density), facts.upright());
}

Page page_of_png(std::string_view bytes) {
  const FlatPng png = flatten_png(bytes);
  return page_of_picture({describe_image(png.width, png.height, png.gray ? 1 : 3) + "/Filter/FlateDecode",
                          deflate_bytes(png.pixels)},
                         {static_cast<double>(png.width), static_cast<double>(png.height)}, screen_density,
                         {});
}

}  // namespace

Reader read_picture(Input input) {
  const MappedFile file(input.take_file());
  const auto bytes = file.bytes().substr(input.offset());
  std::optional page = input.format() == DocumentFormat::jpeg ? page_of_jpeg(bytes) : page_of_png(bytes);
  return [page = std::move(page)]() mutable { return std::exchange(page, std::nullopt); };
}

}  // namespace quire
