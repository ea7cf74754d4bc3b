#include "filters/optimize/document/fonts.hpp"

#include <algorithm>
#include <cmath>

#include "filters/optimize/content/lexer.hpp"
#include "filters/optimize/content/reader.hpp"
#include "filters/pdf_objects/entry.hpp"

namespace quire {
namespace {

constexpr std::size_t largest_glyph = 1 << 20;
constexpr double last_code = 0xffff;
/// No glyph of the standard 14 fonts is wider.
constexpr double widest_standard_glyph = 1.2;

/// A font's own box is often too small or missing, and a font that is not embedded is replaced by another,
/// so glyphs are given at least the room that those of any text font take.
Bounds outline_box(QPDFObjectHandle descriptor) {
  Bounds box{-0.6, -0.5, 1.5, 1.2};
  if (descriptor.isNull()) return box;
  const Bounds declared = rectangle_of(entry_of(descriptor, "/FontBBox")).mapped(Matrix::scale(0.001, 0.001));
  if (declared.left >= declared.right || declared.bottom >= declared.top) return Bounds::everywhere();
  box.add(declared);
  return box;
}

GlyphExtent outline_glyph(double width, Bounds box) {
  // Renderers may round a width to a whole number.
  constexpr double rounding = 0.001;
  box.add(Point{width / 1000, 0});
  return {width / 1000 - rounding, width / 1000 + rounding, box};
}

bool is_code(double number) {
  return number >= 0 && number <= last_code;
}

bool is_standard_text_font(const QPDFObjectHandle& font) {
  constexpr std::array<std::string_view, 12> names{
      "/Courier",     "/Courier-Bold",   "/Courier-Oblique",   "/Courier-BoldOblique",
      "/Helvetica",   "/Helvetica-Bold", "/Helvetica-Oblique", "/Helvetica-BoldOblique",
      "/Times-Roman", "/Times-Bold",     "/Times-Italic",      "/Times-BoldItalic"};
  const std::string encoding = entry_of(font, "/Encoding").unparseResolved();
  return std::ranges::find(names, name_of(entry_of(font, "/BaseFont"))) != names.end() &&
         name_of(entry_of(font, "/Subtype")) == "/Type1" && entry_of(font, "/FontDescriptor").isNull() &&
         entry_of(font, "/Widths").isNull() &&
         (encoding == "null" || encoding == "/WinAnsiEncoding" || encoding == "/MacRomanEncoding");
}

/// The standard fonts' metrics are fixed, so their ASCII glyphs need less room than a generous box. In URW's
/// metrics they reach from -0.25 to 0.825 in height, 0.19 before the origin and 0.16 past the advance.
void measure_standard_glyphs(const QPDFObjectHandle& font, FontFacts& facts) {
  const bool fixed_pitch = name_of(entry_of(font, "/BaseFont")).starts_with("/Courier");
  for (unsigned code = ' '; code <= '~'; ++code) {
    const bool wide =
        (code >= '@' && code <= 'Z') || code == 'm' || code == 'w' || code == '%' || code == '&';
    const double widest = wide && !fixed_pitch ? 1.02 : 0.7;
    facts.glyphs[code] = {0, widest, {-0.2, -0.26, widest + 0.2, 0.85}};
  }
}

void measure_simple_font(const QPDFObjectHandle& font, FontFacts& facts) {
  const QPDFObjectHandle descriptor = entry_of(font, "/FontDescriptor");
  const Bounds box = outline_box(descriptor);
  const double missing = number_of(entry_of(descriptor, "/MissingWidth"), 0) / 1000;
  facts.other_glyphs = {std::min(0.0, missing), std::max({widest_standard_glyph, missing, box.right}), box};
  if (is_standard_text_font(font)) measure_standard_glyphs(font, facts);
  double code = number_of(entry_of(font, "/FirstChar"));
  const double last = number_of(entry_of(font, "/LastChar"));
  for (const auto& width : members_of(entry_of(font, "/Widths"))) {
    if (!is_code(code) || !(code <= last)) break;
    facts.glyphs[static_cast<unsigned>(code++)] = outline_glyph(number_of(width), box);
  }
}

void measure_composite_font(const QPDFObjectHandle& font, FontFacts& facts) {
  const auto descendants = members_of(entry_of(font, "/DescendantFonts"));
  if (name_of(entry_of(font, "/Encoding")) != "/Identity-H" || descendants.size() != 1) return;
  const Bounds box = outline_box(entry_of(descendants[0], "/FontDescriptor"));
  std::unordered_map<unsigned, GlyphExtent> glyphs;
  // False for a code that is no code, or is given twice: renderers differ on which width counts.
  const auto add = [&](double code, const QPDFObjectHandle& width) {
    return is_code(code) &&
           glyphs.emplace(static_cast<unsigned>(code), outline_glyph(number_of(width), box)).second;
  };
  auto widths = members_of(entry_of(descendants[0], "/W"));
  for (std::size_t at = 0; at + 1 < widths.size();) {
    double code = number_of(widths[at++]);
    if (widths[at].isArray()) {
      for (const auto& width : members_of(widths[at++])) {
        if (!add(code++, width)) return;
      }
      continue;
    }
    const double last = number_of(widths[at++]);
    if (at == widths.size() || !(code <= last)) return;
    while (code <= last) {
      if (!add(code++, widths[at])) return;
    }
    ++at;
  }
  facts.code_bytes = 2;
  facts.glyphs = std::move(glyphs);
  facts.other_glyphs = outline_glyph(number_of(entry_of(descendants[0], "/DW"), 1000), box);
}

/// What a Type 3 glyph fills, in glyph space. Nothing if it does more than fill paths and image masks.
std::optional<Bounds> filled_by(const QPDFObjectHandle& procedure) {
  const auto content = decoded_content(procedure, largest_glyph);
  if (!content) return {};
  ContentResources none;
  try {
    const ContentDrawing drawing =
        read_drawing(*content, none, {slots::compositing | slots::fill, Bounds::far});
    Bounds ink;
    for (const Item& item : drawing.items) {
      const Step& step = item.steps.front();
      if (step.text.ends_with("d0") || step.text.ends_with("d1")) continue;
      if (item.steps.size() != 1 || step.uses != (slots::extended | slots::fill)) return {};
      ink.add(item.bounds);
    }
    return ink;
  } catch (const UnclearContent&) {
    return {};
  }
}

/// The glyphs are read, because the boxes that a Type 3 font declares need not be true.
void measure_type3_font(const QPDFObjectHandle& font, FontFacts& facts) {
  const Matrix matrix = matrix_of(entry_of(font, "/FontMatrix"));
  const auto widths = members_of(entry_of(font, "/Widths"));
  const double first = number_of(entry_of(font, "/FirstChar"));
  const double last = number_of(entry_of(font, "/LastChar"));
  QPDFObjectHandle procedures = entry_of(font, "/CharProcs");
  facts.uses_everything = true;
  if (!procedures.isDictionary() || matrix.b != 0 || matrix.c != 0) return;
  std::map<std::string, Bounds> inks;
  for (const auto& [name, procedure] : procedures.getDictAsMap()) {
    const auto ink = filled_by(procedure);
    if (!ink) return;
    inks[name] = ink->mapped(matrix);
  }
  facts.uses_everything = false;
  double next = unknown_number;
  for (const auto& item : members_of(entry_of(entry_of(font, "/Encoding"), "/Differences"))) {
    if (name_of(item).empty()) {
      next = number_of(item);
      continue;
    }
    const double code = next++;
    const bool has_width = code >= first && code <= last && code - first < static_cast<double>(widths.size());
    if (!is_code(code) || !has_width) continue;
    const double advance = number_of(widths[static_cast<std::size_t>(code - first)]) * matrix.a;
    const auto ink = inks.find(name_of(item));
    facts.glyphs[static_cast<unsigned>(code)] = {advance, advance,
                                                 ink == inks.end() ? Bounds::everywhere() : ink->second};
  }
}

}  // namespace

std::optional<FontFacts> measure_font(const QPDFObjectHandle& font) {
  FontFacts facts;
  const std::string type = name_of(entry_of(font, "/Subtype"));
  if (type == "/Type0") {
    measure_composite_font(font, facts);
  } else if (type == "/Type3") {
    measure_type3_font(font, facts);
  } else if (type == "/Type1" || type == "/MMType1" || type == "/TrueType") {
    measure_simple_font(font, facts);
  } else {
    return {};
  }
  return facts;
}

}  // namespace quire
