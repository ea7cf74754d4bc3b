#include "filters/merge/alone/preview.hpp"

#include "filters/raster/row_decoder.hpp"
#include "filters/raster/scanner.hpp"
#include "overlay/draw/png.hpp"

namespace quire {

std::string preview_of(Descriptor raster) {
  RasterScanner scanner(Language::pwg_raster, std::make_shared<const Descriptor>(std::move(raster)), 0);
  std::vector<RasterPage> pages;
  FlatPng picture;
  while (auto page = scanner.next()) {
    picture.width = std::max(picture.width, page->header.shape.width);
    pages.push_back(std::move(*page));
  }
  const std::size_t stride = std::size_t{3} * picture.width;
  for (const RasterPage& page : pages) {
    const RasterShape& shape = page.header.shape;
    RowReader rows(page);
    picture.pixels.resize(stride * (picture.height + shape.height), '\xff');
    for (int y = 0; y < shape.height; ++y) {
      auto* row = reinterpret_cast<std::uint8_t*>(&picture.pixels[stride * picture.height++]);
      decode_row(rows.find(y).encoded, shape.type, {row, shape.row_bytes()});
    }
  }
  return encode_png(picture);
}

}  // namespace quire
