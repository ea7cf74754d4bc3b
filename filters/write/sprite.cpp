#include "filters/write/sprite.hpp"

#include <cairo.h>

#include <algorithm>
#include <cmath>

#include "core/system/thread_time.hpp"

namespace quire {
namespace {

constexpr int band_rows = 64;
/// 48 MB for all sprites. What does not fit is painted again when it is needed.
constexpr std::size_t most_kept_pixels = 12'000'000;
/// A large drawing, such as a page of text, is seldom used twice, and is kept only once it has been.
constexpr std::size_t most_kept_at_first = 2'000'000;

}  // namespace

Sprite::Sprite(Layer layer, const RasterShape& shape)
    : layer_(std::move(layer)),
      shape_(shape),
      to_pixels_(Matrix::scale(shape.x_resolution / points_per_inch, shape.y_resolution / points_per_inch)),
      bands_(shape.height / band_rows + 1) {
  const Rect sheet{0, 0, static_cast<double>(shape.width), static_cast<double>(shape.height)};
  for (const Figure& figure : drawing().figures) {
    const Rect box = to_pixels_.apply(layer_.place.apply(figure.bounds()).intersect(layer_.clip))
                         .inset(-3)
                         .intersect(sheet);
    if (box.empty()) continue;
    for (int index = static_cast<int>(box.y) / band_rows; index * band_rows < box.bottom(); ++index) {
      Band& band = bands_[index];
      unpainted_ += band.width() == 0 ? 1 : 0;
      band.left = std::min(band.width() == 0 ? shape.width : band.left, static_cast<int>(box.x));
      band.right = std::max(band.right, static_cast<int>(std::ceil(box.right())));
    }
  }
}

const Drawing& Sprite::drawing() const {
  return *std::get<std::shared_ptr<const Drawing>>(layer_.content);
}

bool Sprite::shows(const Layer& layer, const RasterShape& shape) const {
  return layer == layer_ && shape == shape_;
}

bool Sprite::touches(int first, int end) const {
  return std::any_of(bands_.begin() + first / band_rows, bands_.begin() + (end - 1) / band_rows + 1,
                     [](const Band& band) { return band.width() > 0; });
}

std::size_t Sprite::allow(std::size_t most) {
  std::size_t whole = 0;
  for (const Band& band : bands_) whole += static_cast<std::size_t>(band.width()) * band_rows;
  return allowance_ = std::min(most, whole - kept_);
}

Sprite::Paint Sprite::row(int y) {
  const Band& band = bands_[y / band_rows];
  if (band.width() > 0 && band.pixels.empty()) paint_band(y / band_rows);
  const auto pixels =
      std::span(band.pixels).subspan(static_cast<std::size_t>(y % band_rows) * band.width(), band.width());
  if (pixels.empty() || (pixels[0] == 0 && std::equal(pixels.begin() + 1, pixels.end(), pixels.begin())))
    return {};
  return {pixels, static_cast<std::size_t>(band.left)};
}

/// The box around slanted text is mostly clear.
void Sprite::Band::trim() {
  int first = width();
  int end = 0;
  for (auto row = pixels.begin(); row != pixels.end(); row += width()) {
    for (int x = 0; x < first; ++x) first = row[x] != 0 ? x : first;
    for (int x = width(); x > end; --x) end = row[x - 1] != 0 ? x : end;
  }
  end = std::max(first, end);
  if (end - first > width() * 3 / 4) return;
  std::vector<std::uint32_t> narrower;
  narrower.reserve(static_cast<std::size_t>(end - first) * band_rows);
  for (auto row = pixels.begin(); row != pixels.end(); row += width())
    narrower.insert(narrower.end(), row + first, row + end);
  *this = {left + first, left + end, std::move(narrower)};
}

void Sprite::paint_band(int index) {
  // Cairo's surfaces stop at 32,767 pixels, which a wide roll can pass.
  constexpr int widest_surface = 32000;
  const auto start = thread_time();
  Band& band = bands_[index];
  if (passing_) band.pixels.swap(bands_[*std::exchange(passing_, std::nullopt)].pixels);
  band.pixels.assign(static_cast<std::size_t>(band.width()) * band_rows, 0);
  for (int x = band.left; x < band.right; x += widest_surface) {
    const Surface surface(cairo_image_surface_create_for_data(
        reinterpret_cast<unsigned char*>(&band.pixels[x - band.left]), CAIRO_FORMAT_ARGB32,
        std::min(band.right - x, widest_surface), band_rows, 4 * band.width()));
    const Canvas canvas(cairo_create(surface.get()));
    // A clip on whole pixels needs no mask.
    const Rect box = to_pixels_.apply(layer_.clip);
    transform(canvas.get(), Matrix::translate(-x, -index * band_rows));
    clip(canvas.get(),
         {std::floor(box.x), std::floor(box.y), std::ceil(box.width) + 1, std::ceil(box.height) + 1});
    transform(canvas.get(), layer_.place.then(to_pixels_));
    paint(canvas.get(), drawing().figures);
    cairo_surface_flush(surface.get());
  }
  if (band.pixels.size() <= allowance_) {
    band.trim();
    band.pixels.shrink_to_fit();
    allowance_ -= band.pixels.size();
    kept_ += band.pixels.size();
  } else {
    passing_ = index;
  }
  painting_time_ += thread_time() - start;
  if (--unpainted_ == 0 && drawing().painted) drawing().painted(painting_time_);
}

Sprites SpriteStore::sprites_for(std::span<const Layer> drawings, const RasterShape& shape) {
  ++sides_;
  // A front's marks have to outlast the back.
  std::erase_if(entries_, [&](const Entry& entry) {
    return entry.last_side + 2 < sides_ && entry.sprite.use_count() == 1;
  });
  std::size_t room = most_kept_pixels;
  for (const Entry& entry : entries_) room -= std::min(room, entry.sprite->kept());
  Sprites sprites;
  for (const Layer& layer : drawings) {
    auto entry = std::find_if(entries_.begin(), entries_.end(),
                              [&](const Entry& each) { return each.sprite->shows(layer, shape); });
    const bool is_new = entry == entries_.end();
    if (is_new) entry = entries_.insert(entry, {std::make_shared<Sprite>(layer, shape)});
    entry->last_side = sides_;
    room -= entry->sprite->allow(is_new ? std::min(room, most_kept_at_first) : room);
    sprites.push_back(entry->sprite);
  }
  return sprites;
}

}  // namespace quire
