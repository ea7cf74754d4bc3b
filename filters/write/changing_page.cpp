#include "filters/write/changing_page.hpp"

#include <algorithm>

#include "filters/raster/escape_free_rows.hpp"
#include "filters/raster/pixels.hpp"
#include "filters/raster/row_decoder.hpp"
#include "filters/raster/row_encoder.hpp"
#include "filters/raster/row_writer.hpp"

namespace quire {
namespace {

/// Lays sprites over a backdrop's rows, and encodes the result.
class RowPainter {
 public:
  RowPainter(const RasterShape& shape, const Backdrop& backdrop, ColorMode mode)
      : shape_(shape),
        backdrop_(backdrop),
        channels_(mode == ColorMode::monochrome ? 1 : shape.type.channels()),
        under_(backdrop.rows ? backdrop.rows->header.shape.type : shape.type),
        same_coding_(under_ == shape.type && channels_ == under_.channels() && !backdrop.flips.across &&
                     !(backdrop.rows && backdrop.rows->irregular)),
        stored_(backdrop.rows ? backdrop.rows->header.shape.row_bytes() : shape.row_bytes(), under_.paper()),
        work_(static_cast<std::size_t>(shape.width) * channels_),
        packed_(shape.row_bytes()) {
    if (backdrop.rows) {
      reader_.emplace(*backdrop.rows);
    } else {
      paper_.resize(longest_encoding(stored_.size()));
      paper_.resize(encode_row(stored_, under_.unit(), paper_));
    }
  }

  /// Whether the backdrop's file holds rows just as the printer wants them.
  [[nodiscard]] bool can_copy() const { return reader_ && same_coding_ && !backdrop_.flips.down; }

  void paint(int first, int end, const Sprites& sprites, std::string& into) {
    RowWriter writer(into, shape_);
    for (int y = first, times = 0; y < end; y += times) {
      const auto [encoded, alike] = backdrop_at(y);
      times = sprites.empty() ? std::min(alike, end - y) : 1;
      paints_.clear();
      for (const auto& sprite : sprites) {
        if (const Sprite::Paint over = sprite->row(y); !over.pixels.empty()) paints_.push_back(over);
      }
      if (same_coding_ && paints_.empty()) {
        writer.add_encoded(encoded, times);
      } else if (same_coding_ && under_.bits == 8) {
        paint_window(encoded, writer);
      } else {
        paint_whole(encoded, y, times, writer);
      }
    }
    writer.flush();
  }

 private:
  /// The encoded row for `y`, and for how many rows from there it stays the same.
  std::pair<ConstRow, int> backdrop_at(int y) {
    if (!reader_) return {paper_, shape_.height};
    const int source = backdrop_.flips.down ? shape_.height - 1 - y : y;
    const auto repeated = reader_->find(source);
    return {repeated.encoded, backdrop_.flips.down ? source - repeated.first + 1 : repeated.end - source};
  }

  /// `pixels` start at the column `left`.
  void blend(Row pixels, std::size_t left) const {
    for (const auto& over : paints_)
      blend_row(over.pixels, pixels.subspan((over.left - left) * channels_), channels_);
  }

  /// Decodes only the part of the row that is painted.
  void paint_window(ConstRow encoded, RowWriter& writer) {
    std::size_t left = shape_.width;
    std::size_t right = 0;
    for (const auto& over : paints_) {
      left = std::min(left, over.left);
      right = std::max(right, over.left + over.pixels.size());
    }
    const RowWindow window = find_window(encoded, channels_, left, right);
    const Row pixels = Row(work_).first(window.pixels * channels_);
    decode_row(window.inside, under_, pixels);
    blend(pixels, window.first_pixel);
    writer.add_between(window.before, pixels, window.after);
  }

  void paint_whole(ConstRow encoded, int y, int times, RowWriter& writer) {
    decode_row(encoded, under_, stored_);
    convert_row(stored_, under_, work_, channels_);
    if (backdrop_.flips.across) mirror_row(work_, channels_);
    blend(work_, 0);
    if (channels_ != shape_.type.channels()) {
      convert_row(work_, PixelType::of(RasterType::sgray_8), packed_, shape_.type.channels());
      return writer.add(packed_, times);
    }
    if (shape_.type.bits != 1) return writer.add(work_, times);
    for (int row = y; row < y + times; ++row) {
      dither_row(work_, row, packed_);
      writer.add(packed_);
    }
  }

  const RasterShape& shape_;
  const Backdrop& backdrop_;
  int channels_;
  PixelType under_;
  bool same_coding_;
  std::optional<RowReader> reader_;
  std::vector<std::uint8_t> paper_;
  std::vector<Sprite::Paint> paints_;
  /// One row: as the backdrop has it, in 8 bits, and as the printer wants it if that differs.
  std::vector<std::uint8_t> stored_;
  std::vector<std::uint8_t> work_;
  std::vector<std::uint8_t> packed_;
};

std::vector<RasterPage::Stretch> stretches_of_paper(int height) {
  std::vector<RasterPage::Stretch> stretches;
  for (int row = 0; row < height; row += RasterPage::rows_per_stretch) stretches.push_back({row});
  stretches.push_back({height});
  return stretches;
}

}  // namespace

ChangingPage::ChangingPage(const RasterShape& shape, Backdrop backdrop, bool recurs, ColorMode mode)
    : shape_(shape),
      backdrop_(std::move(backdrop)),
      recurs_(recurs),
      mode_(mode),
      stretches_(backdrop_.rows ? backdrop_.rows->stretches : stretches_of_paper(shape.height)),
      painted_(recurs ? stretches_.size() : 1) {}

void ChangingPage::write(Sink& sink, const Sprites& sprites) {
  RowPainter painter(shape_, backdrop_, mode_);
  std::string stored;
  for (std::size_t index = 0; index + 1 < stretches_.size(); ++index) {
    const RasterPage::Stretch& start = stretches_[index];
    const RasterPage::Stretch& end = stretches_[index + 1];
    Sprites over = sprites;
    std::erase_if(over, [&](const auto& sprite) { return !sprite->touches(start.row, end.row); });
    PaintedStretch& painted = painted_[recurs_ ? index : 0];
    if (over.empty() && painter.can_copy()) {
      painted = {};
      stored.resize(end.offset - start.offset);
      if (read_at(backdrop_.rows->file->get(), start.offset, stored) != stored.size())
        throw Failure("A raster page changed while it was being printed.");
      write_rows(sink, stored, shape_);
      continue;
    }
    if (!recurs_ || painted.encoded.empty() || painted.sprites != over) {
      painted.sprites = std::move(over);
      painted.encoded.clear();
      painter.paint(start.row, end.row, painted.sprites, painted.encoded);
    }
    write_rows(sink, painted.encoded, shape_);
  }
}

}  // namespace quire
