#include "overlay/draw/fonts.hpp"

#include <fontconfig/fontconfig.h>
#include <pango/pangocairo.h>
#include <mutex>

#include "core/base/geometry.hpp"

namespace quire {
namespace {

/// Loads the fonts without Fontconfig's default start-up, which also parses every rule that is available but
/// not enabled.
void load_font_list() {
  FcConfig* config = FcConfigCreate();
  if (config == nullptr) return;
  if (FcConfigParseAndLoad(config, nullptr, FcFalse) != 0 && FcConfigBuildFonts(config) != 0)
    FcConfigSetCurrent(config);
  FcConfigDestroy(config);
}

std::shared_ptr<PangoContext> make_text_context() {
  static std::once_flag loaded;
  std::call_once(loaded, load_font_list);
  PangoFontMap* fonts = pango_cairo_font_map_new();
  PangoContext* context = pango_font_map_create_context(fonts);
  g_object_unref(fonts);
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options(context, options);
  cairo_font_options_destroy(options);
  pango_cairo_context_set_resolution(context, points_per_inch);
  pango_context_set_round_glyph_positions(context, FALSE);
  pango_context_set_language(context, pango_language_from_string("en"));
  return {context, g_object_unref};
}

TextContext& kept_text_context() {
  static TextContext context;
  return context;
}

}  // namespace

const TextContext& text_context() {
  TextContext& context = kept_text_context();
  if (!context.valid()) context = std::async(std::launch::async, make_text_context).share();
  return context;
}

void end_font_threads() {
  // Earlier versions have a thread only while they look a font up.
  if (pango_version() >= PANGO_VERSION_ENCODE(1, 51, 0)) kept_text_context() = {};
}

}  // namespace quire
