#include "filters/pcl_xl/glyph_runs.hpp"

#include <algorithm>
#include <utility>
#include "filters/io/escape.hpp"

namespace quire {
namespace {

/// Ghostscript's codes stay below this.
constexpr int first_kept_code = 512;
constexpr std::size_t most_kept_glyphs = 8000;
/// Of the printer's memory.
constexpr std::size_t most_kept_bytes = 1'500'000;
constexpr std::size_t longest_glyph_run = 200;
/// Letters whose tops are further apart than this are not on one line.
constexpr int tallest_letter = 60;

}  // namespace

void GlyphRuns::define(std::string_view font, int code, std::string_view bitmap) {
  font_ = font;
  bitmaps_[code] = bitmap;
}

GlyphRuns::Glyph GlyphRuns::download(std::string bitmap, Glyph glyph) {
  // The header has the top offset in these two bytes, the high one first.
  bitmap.at(4) = static_cast<char>(glyph.top >> 8);
  bitmap.at(5) = static_cast<char>(glyph.top);
  out_.ubyte_array(XlAttribute::font_name, font_).then(XlOperator::begin_char);
  out_.uint16(XlAttribute::char_code, glyph.code)
      .uint16(XlAttribute::char_data_size, static_cast<int>(bitmap.size()));
  out_.then(XlOperator::read_char).data(bitmap).then(XlOperator::end_char);
  return glyph;
}

bool GlyphRuns::show(int code, int x, int y) {
  const auto defined = bitmaps_.find(code);
  if (defined == bitmaps_.end()) return false;
  const std::string& bitmap = defined->second;
  if (!run_.empty() && (x < run_.back().x || x - run_.back().x > 255 || run_.size() >= longest_glyph_run))
    end_run();
  Glyph glyph{code};
  if (const auto known = kept_.find(bitmap); known != kept_.end()) {
    glyph = known->second;
  } else if (kept_.size() < most_kept_glyphs && kept_bytes_ + bitmap.size() < most_kept_bytes) {
    // A new letter is hung from the line that it first stands on, so that later lines need no steps up and
    // down.
    const int below = run_.empty() ? 0 : run_.back().y - y;
    glyph = kept_[bitmap] = download(bitmap, {first_kept_code + static_cast<int>(kept_.size()),
                                              std::abs(below) < tallest_letter ? below : 0});
    kept_bytes_ += bitmap.size();
  } else if (std::exchange(passing_[code], bitmap) != bitmap) {
    end_run();
    download(bitmap, glyph);
  }
  run_.push_back({glyph.code, x, y + glyph.top});
  return true;
}

void GlyphRuns::end_run() {
  const auto commands_for = [](std::span<const Shown> run) {
    std::vector<int> codes;
    std::string across;
    std::vector<int> down;
    for (std::size_t index = 0; index < run.size(); ++index) {
      const Shown& next = run[std::min(index + 1, run.size() - 1)];
      codes.push_back(run[index].code);
      across += static_cast<char>(next.x - run[index].x);
      down.push_back(next.y - run[index].y);
    }
    XlCommands out;
    out.sint16_xy(XlAttribute::point, run.front().x, run.front().y).then(XlOperator::set_cursor);
    out.word_array(XlAttribute::text_data, codes, false);
    if (run.size() > 1) out.ubyte_array(XlAttribute::x_spacing_data, across);
    if (std::any_of(down.begin(), down.end(), [](int step) { return step != 0; }))
      out.word_array(XlAttribute::y_spacing_data, down, true);
    return out.then(XlOperator::text);
  };
  if (run_.empty()) return;
  if (const XlCommands whole = commands_for(run_); !holds_escape(whole.bytes())) {
    out_.append(whole);
  } else {
    for (const Shown& shown : run_) out_.append(commands_for({&shown, 1}));
  }
  run_.clear();
}

XlCommands GlyphRuns::take() {
  end_run();
  return std::exchange(out_, {});
}

}  // namespace quire
