#include "overlay/draw/warm_up.hpp"

#include <cairo-pdf.h>

#include <numeric>

#include "overlay/draw/drawing.hpp"
#include "overlay/draw/fonts.hpp"

namespace quire {
namespace {

void draw_sample_text() {
  std::string ascii('~' - ' ' + 1, ' ');
  std::iota(ascii.begin(), ascii.end(), ' ');
  const Typesetter typesetter;
  Drawing drawing;
  for (const char* font : {"Sans", "Sans Bold", "Monospace"}) {
    const FittedText text{typesetter.set({ascii, {font}})};
    drawing.add_outline(text, {}, {}, 1);
    drawing.add_text(text, {}, {});
  }
  const Surface nowhere(cairo_pdf_surface_create_for_stream(nullptr, nullptr, 1000, 100));
  paint(Canvas(cairo_create(nowhere.get())).get(), drawing.figures);
}

}  // namespace

void warm_up_drawing() {
  draw_sample_text();
  end_font_threads();
}

}  // namespace quire
