#include "filters/write/raster_side.hpp"

#include <cairo.h>

#include <algorithm>
#include <cmath>

#include "filters/raster/pixels.hpp"
#include "filters/raster/row_codec.hpp"
#include "filters/raster/row_writer.hpp"

namespace quire {
namespace {

constexpr int band_rows = 64;

/// The drawings of a side as transparent pixels, one band at a time and no wider than they reach in it.
class MarkBands {
 public:
  explicit MarkBands(const RasterSide& side)
      : side_(side),
        to_pixels_(Matrix::scale(side.shape.x_resolution / points_per_inch,
                                 side.shape.y_resolution / points_per_inch)),
        reach_(side.shape.height / band_rows + 1, {side.shape.width, 0}) {
    const Rect sheet{0, 0, static_cast<double>(side.shape.width), static_cast<double>(side.shape.height)};
    for (const Layer& layer : side.drawings) {
      for (const Figure& figure : drawing_of(layer).figures) {
        const Rect box = to_pixels_.apply(layer.place.apply(figure.bounds()).intersect(layer.clip))
                             .inset(-3)
                             .intersect(sheet);
        if (box.empty()) continue;
        for (int band = static_cast<int>(box.y) / band_rows;
             band <= static_cast<int>(box.bottom()) / band_rows; ++band) {
          reach_[band] = {std::min(reach_[band].left, static_cast<int>(box.x)),
                          std::max(reach_[band].right, static_cast<int>(std::ceil(box.right())))};
        }
      }
    }
  }

  /// Whether any row from `first` up to `end` may be painted.
  [[nodiscard]] bool touch(int first, int end) const {
    return std::any_of(reach_.begin() + first / band_rows, reach_.begin() + (end - 1) / band_rows + 1,
                       [](const Reach& reach) { return reach.right > reach.left; });
  }

  /// The paint on row `y`, and the column where it starts. Empty if the row is clear.
  std::pair<std::span<const std::uint32_t>, int> row(int y) {
    const auto [left, right] = reach_[y / band_rows];
    if (right <= left) return {};
    if (band_ != y / band_rows) paint_band(y / band_rows);
    const auto pixels = std::span<const std::uint32_t>(pixels_).subspan(
        static_cast<std::size_t>(y % band_rows) * (right - left), right - left);
    if (pixels[0] == 0 && std::equal(pixels.begin() + 1, pixels.end(), pixels.begin())) return {};
    return {pixels, left};
  }

 private:
  struct Reach {
    int left;
    int right;
  };

  static const Drawing& drawing_of(const Layer& layer) {
    return *std::get<std::shared_ptr<const Drawing>>(layer.content);
  }

  void paint_band(int band) {
    // Cairo's surfaces stop at 32,767 pixels, which a wide roll can pass.
    constexpr int widest_surface = 32000;
    band_ = band;
    const auto [left, right] = reach_[band];
    pixels_.assign(static_cast<std::size_t>(right - left) * band_rows, 0);
    for (int x = left; x < right; x += widest_surface) {
      const Surface surface(cairo_image_surface_create_for_data(
          reinterpret_cast<unsigned char*>(&pixels_[x - left]), CAIRO_FORMAT_ARGB32,
          std::min(right - x, widest_surface), band_rows, 4 * (right - left)));
      for (const Layer& layer : side_.drawings) {
        const Canvas canvas(cairo_create(surface.get()));
        // A clip on whole pixels needs no mask.
        const Rect box = to_pixels_.apply(layer.clip);
        transform(canvas.get(), Matrix::translate(-x, -band * band_rows));
        clip(canvas.get(),
             {std::floor(box.x), std::floor(box.y), std::ceil(box.width) + 1, std::ceil(box.height) + 1});
        transform(canvas.get(), layer.place.then(to_pixels_));
        paint(canvas.get(), drawing_of(layer).figures);
      }
      cairo_surface_flush(surface.get());
    }
  }

  const RasterSide& side_;
  Matrix to_pixels_;
  std::vector<Reach> reach_;
  std::vector<std::uint32_t> pixels_;
  int band_ = -1;
};

class SideRows {
 public:
  SideRows(Sink& sink, const RasterSide& side)
      : side_(side),
        marks_(side),
        writer_(sink, side.shape),
        channels_(side.shape.type.channels()),
        work_(static_cast<std::size_t>(side.shape.width) * channels_, 0xff),
        packed_(side.shape.row_bytes()) {
    if (side.base == nullptr) return;
    reader_.emplace(*side.base);
    stored_.resize(side.base->header.shape.row_bytes());
    same_coding_ =
        side.base->header.shape.type == side.shape.type && !side.base->irregular && !side.base_flips.across;
  }

  [[nodiscard]] bool can_copy(int first, int end) const {
    return same_coding_ && !side_.base_flips.down && !marks_.touch(first, end);
  }
  void flush() { writer_.flush(); }

  void write(int first, int end) {
    for (int y = first; y < end;) {
      const auto [encoded, alike] = base_at(y);
      const bool near_marks = marks_.touch(y, std::min(y + alike, end));
      const int times = near_marks ? 1 : std::min(alike, end - y);
      const auto [over, left] = near_marks ? marks_.row(y) : std::pair<std::span<const std::uint32_t>, int>{};
      if (same_coding_ && over.empty()) {
        writer_.add_encoded(encoded, times);
      } else {
        load_base(encoded);
        blend_row(over, Row(work_).subspan(static_cast<std::size_t>(left) * channels_), channels_);
        emit(y, times);
      }
      y += times;
    }
  }

 private:
  /// The base's row for `y`, and for how many rows from there it stays the same.
  std::pair<ConstRow, int> base_at(int y) {
    if (!reader_) return {{}, band_rows - y % band_rows};
    const int source = side_.base_flips.down ? side_.shape.height - 1 - y : y;
    const auto repeated = reader_->find(source);
    return {repeated.encoded, side_.base_flips.down ? source - repeated.first + 1 : repeated.end - source};
  }

  void load_base(ConstRow encoded) {
    if (!reader_) return std::fill(work_.begin(), work_.end(), 0xff);
    const PixelType type = side_.base->header.shape.type;
    decode_row(encoded, type, stored_);
    convert_row(stored_, type, work_, channels_);
    if (side_.base_flips.across) mirror_row(work_, channels_);
  }

  void emit(int y, int times) {
    if (side_.shape.type.bits != 1) return writer_.add(work_, times);
    for (int row = y; row < y + times; ++row) {
      dither_row(work_, row, packed_);
      writer_.add(packed_);
    }
  }

  const RasterSide& side_;
  MarkBands marks_;
  RowWriter writer_;
  std::optional<RowReader> reader_;
  bool same_coding_ = false;
  int channels_;
  /// One row: as the base has it, in 8 bits, and in 1.
  std::vector<std::uint8_t> stored_;
  std::vector<std::uint8_t> work_;
  std::vector<std::uint8_t> packed_;
};

}  // namespace

void write_rows(Sink& sink, const RasterSide& side) {
  SideRows rows(sink, side);
  if (side.base == nullptr) {
    rows.write(0, side.shape.height);
    return rows.flush();
  }
  const auto& stretches = side.base->stretches;
  for (std::size_t first = 0, end = 0; first + 1 < stretches.size(); first = end) {
    while (end + 1 < stretches.size() && rows.can_copy(stretches[end].row, stretches[end + 1].row)) ++end;
    if (end == first) {
      rows.write(stretches[first].row, stretches[++end].row);
    } else {
      rows.flush();
      sink.copy(side.base->file->get(), stretches[first].offset,
                stretches[end].offset - stretches[first].offset);
    }
  }
  rows.flush();
}

}  // namespace quire
