#include "overlay/draw/typesetter.hpp"

#include <pango/pangocairo.h>

#include <algorithm>
#include <span>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

/// All text is shaped at this size and then scaled, since Pango sorts every installed font for each new size.
constexpr double shaping_size = 12;

Rect from_pango(const PangoRectangle& rect) {
  return {pango_units_to_double(rect.x), pango_units_to_double(rect.y), pango_units_to_double(rect.width),
          pango_units_to_double(rect.height)};
}

bool is_right_to_left(char32_t c) {
  return (c >= 0x590 && c < 0x900) || c == 0x200f || (c >= 0xfb1d && c < 0xfe00) ||
         (c >= 0xfe70 && c < 0xfeff) || (c >= 0x10800 && c < 0x11000) || (c >= 0x1e800 && c < 0x1f000);
}

}  // namespace

TextBlock::TextBlock(PangoLayout* layout, double scale) : layout_(layout, g_object_unref) {
  PangoRectangle ink;
  PangoRectangle logical;
  pango_layout_get_extents(layout, &ink, &logical);
  const Rect box = from_pango(logical);
  place_ = Matrix::translate(-box.x, -box.y).then(Matrix::scale(scale, scale));
  size_ = place_.apply(box).size();
  ink_ = place_.apply(from_pango(ink));
}

double TextBlock::baseline() const {
  return place_.apply(Point{0, pango_units_to_double(pango_layout_get_baseline(layout_.get()))}).y;
}

bool TextBlock::wrapped() const {
  return pango_layout_is_wrapped(layout_.get()) != 0;
}

bool TextBlock::right_to_left() const {
  return pango_layout_get_line_readonly(layout_.get(), 0)->resolved_dir == PANGO_DIRECTION_RTL;
}

std::vector<std::size_t> TextBlock::line_starts() const {
  std::vector<std::size_t> starts;
  for (const GSList* line = pango_layout_get_lines_readonly(layout_.get()); line != nullptr;
       line = line->next) {
    starts.push_back(static_cast<const PangoLayoutLine*>(line->data)->start_index);
  }
  return starts;
}

int TextBlock::missing_glyphs() const {
  return pango_layout_get_unknown_glyphs_count(layout_.get());
}

void TextBlock::show(cairo_t* canvas) const {
  cairo_save(canvas);
  transform(canvas, place_);
  cairo_move_to(canvas, 0, 0);
  pango_cairo_show_layout(canvas, layout_.get());
  cairo_new_path(canvas);
  cairo_restore(canvas);
}

void TextBlock::trace(cairo_t* canvas) const {
  cairo_save(canvas);
  transform(canvas, place_);
  cairo_move_to(canvas, 0, 0);
  pango_cairo_layout_path(canvas, layout_.get());
  cairo_restore(canvas);
}

Typesetter::Typesetter() : context_(text_context()) {}

TextBlock Typesetter::set(const Paragraph& paragraph) const {
  PangoLayout* layout = pango_layout_new(context_.get().get());
  PangoFontDescription* font = pango_font_description_from_string(paragraph.style.font.c_str());
  pango_font_description_set_size(font, pango_units_from_double(shaping_size));
  pango_layout_set_font_description(layout, font);
  pango_font_description_free(font);

  // Ligatures and added hyphens would keep a name from being found by a search for it.
  PangoAttrList* attributes = pango_attr_list_new();
  pango_attr_list_insert(attributes, pango_attr_font_features_new("liga=0"));
  pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
  pango_layout_set_attributes(layout, attributes);
  pango_attr_list_unref(attributes);

  // Pango's own guess at the direction looks inside isolates, and mirrors the alignment.
  pango_layout_set_auto_dir(layout, FALSE);
  constexpr std::array alignments{PANGO_ALIGN_LEFT, PANGO_ALIGN_CENTER, PANGO_ALIGN_RIGHT};
  pango_layout_set_alignment(layout, alignments.at(static_cast<std::size_t>(paragraph.align)));
  pango_layout_set_wrap(layout, paragraph.break_words ? PANGO_WRAP_WORD_CHAR : PANGO_WRAP_WORD);
  const double scale = paragraph.style.size / shaping_size;
  if (paragraph.width)
    pango_layout_set_width(layout, pango_units_from_double(std::clamp(*paragraph.width / scale, 0.1, 1e6)));
  pango_layout_set_text(layout, paragraph.text.data(), static_cast<int>(paragraph.text.size()));
  TextBlock block(layout, scale);
  const GSList* runs = pango_layout_get_line_readonly(layout, 0)->runs;
  if (runs != nullptr && static_cast<const PangoGlyphItem*>(runs->data)->item->analysis.font == nullptr) {
    throw Failure("No font is installed, so nothing can be marked. Install fonts-dejavu-core.");
  }
  return block;
}

FittedText fit_text(const Typesetter& typesetter, Paragraph paragraph, Size room, double least_scale) {
  const auto scale_for = [&](const TextBlock& block) {
    return std::min({1.0, room.width / std::max(block.size().width, 1e-3),
                     room.height / std::max(block.size().height, 1e-3)});
  };
  paragraph.width.reset();
  FittedText best{typesetter.set(paragraph)};
  best.scale = scale_for(best.block);
  for (double scale = least_scale; best.scale < scale; scale *= 0.85) {
    paragraph.width = room.width / scale;
    const TextBlock block = typesetter.set(paragraph);
    if (scale_for(block) > best.scale) best = {block, std::min(scale, scale_for(block))};
    if (!block.wrapped()) break;
  }
  return best;
}

std::string isolate_direction(std::string_view value) {
  for (std::string_view rest = value; const auto character = take_character(rest);) {
    if (is_right_to_left(*character)) return "\u2068" + std::string(value) + "\u2069";
  }
  return std::string(value);
}

}  // namespace quire
