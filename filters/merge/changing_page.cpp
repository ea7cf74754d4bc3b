#include "filters/merge/changing_page.hpp"

#include <cairo.h>

#include <algorithm>
#include <cmath>

#include "filters/raster/pixels.hpp"
#include "filters/raster/row_codec.hpp"
#include "filters/raster/row_writer.hpp"

namespace quire {

ChangingPage::ChangingPage(const RasterShape& shape, const RasterPage* background, std::size_t frames)
    : shape_(shape),
      sprites_(frames),
      background_of_(shape.height),
      painted_(shape.height),
      stale_(shape.height),
      pixels_(shape.row_bytes(), 0xff),
      encoded_(longest_encoding(shape.row_bytes())) {
  if (background == nullptr) {
    const ConstRow paper(encoded_.data(), encode_row(pixels_, shape.type.unit(), encoded_));
    background_.emplace_back(paper.begin(), paper.end());
    return;
  }
  RowReader reader(*background);
  for (int y = 0; y < shape.height;) {
    const auto repeated = reader.find(y);
    for (; y < repeated.end; ++y) background_of_[y] = background_.size();
    background_.emplace_back(repeated.encoded.begin(), repeated.encoded.end());
  }
}

void ChangingPage::invalidate(const Sprite& sprite) {
  std::fill_n(stale_.begin() + sprite.top, sprite.height, true);
}

void ChangingPage::set(std::size_t frame, const Drawing& drawing) {
  Sprite& sprite = sprites_.at(frame);
  invalidate(sprite);
  const Matrix to_pixels =
      Matrix::scale(shape_.x_resolution / points_per_inch, shape_.y_resolution / points_per_inch);
  const Rect page{0, 0, static_cast<double>(shape_.width), static_cast<double>(shape_.height)};
  Point low{page.width, page.height};
  Point high;
  for (const Figure& figure : drawing.figures) {
    const Rect box = to_pixels.apply(figure.bounds()).inset(-2).intersect(page);
    if (box.empty()) continue;
    low = {std::min(low.x, std::floor(box.x)), std::min(low.y, std::floor(box.y))};
    high = {std::max(high.x, std::ceil(box.right())), std::max(high.y, std::ceil(box.bottom()))};
  }
  if (high.x <= low.x) {
    sprite = {};
    return;
  }
  sprite = {static_cast<int>(low.x), static_cast<int>(low.y), static_cast<int>(high.x - low.x),
            static_cast<int>(high.y - low.y), std::move(sprite.pixels)};
  sprite.pixels.assign(static_cast<std::size_t>(sprite.width) * sprite.height, 0);
  const Surface surface(cairo_image_surface_create_for_data(
      reinterpret_cast<unsigned char*>(sprite.pixels.data()), CAIRO_FORMAT_ARGB32, sprite.width,
      sprite.height, 4 * sprite.width));
  const Canvas canvas(cairo_create(surface.get()));
  transform(canvas.get(), to_pixels.then(Matrix::translate(-low.x, -low.y)));
  paint(canvas.get(), drawing.figures);
  cairo_surface_flush(surface.get());
  invalidate(sprite);
}

void ChangingPage::remake_row(int y) {
  const auto crosses = [&](const Sprite& sprite) {
    return y >= sprite.top && y < sprite.top + sprite.height;
  };
  std::vector<std::uint8_t>& row = painted_[y];
  row.clear();
  int left = shape_.width;
  int right = 0;
  for (const Sprite& sprite : sprites_) {
    if (!crosses(sprite)) continue;
    left = std::min(left, sprite.left);
    right = std::max(right, sprite.left + sprite.width);
  }
  if (right <= left) return;
  const int channels = shape_.type.channels();
  const RowWindow window = find_window(background_[background_of_[y]], channels, left, right);
  const Row pixels = Row(pixels_).first(window.pixels * channels);
  decode_row(window.inside, shape_.type, pixels);
  for (const Sprite& sprite : sprites_) {
    if (!crosses(sprite)) continue;
    blend_row(std::span(sprite.pixels)
                  .subspan(static_cast<std::size_t>(y - sprite.top) * sprite.width, sprite.width),
              pixels.subspan((sprite.left - window.first_pixel) * channels), channels);
  }
  for (const ConstRow part :
       {window.before, ConstRow(encoded_.data(), encode_row(pixels, channels, encoded_)), window.after}) {
    row.insert(row.end(), part.begin(), part.end());
  }
}

ConstRow ChangingPage::row(int y) {
  if (stale_[y]) remake_row(y);
  stale_[y] = false;
  return painted_[y].empty() ? background_[background_of_[y]] : painted_[y];
}

void ChangingPage::write(Sink& sink) {
  RowWriter writer(sink, shape_);
  for (int y = 0; y < shape_.height; ++y) writer.add_encoded(row(y));
  writer.flush();
}

}  // namespace quire
