#include "filters/write/side_color.hpp"

#include <algorithm>
#include <qpdf/QPDF.hh>
#include "filters/pdf/document.hpp"
#include "filters/pdf_objects/gray_content.hpp"
#include "filters/raster/pixels.hpp"
#include "filters/raster/row_decoder.hpp"

namespace quire {
namespace {

/// Black ink under a press's profile, and grey in a JPEG, have a cast of a few levels that nobody sees.
bool is_colored(int red, int green, int blue) {
  constexpr int unseen_cast = 8;
  return std::max({red, green, blue}) - std::min({red, green, blue}) > unseen_cast;
}

bool raster_has_color(const RasterPage& page) {
  const RasterShape& shape = page.header.shape;
  if (shape.type.channels() == 1) return false;
  RowReader reader(page);
  std::vector<std::uint8_t> stored(shape.row_bytes());
  std::vector<std::uint8_t> rgb(3 * static_cast<std::size_t>(shape.width));
  for (int y = 0; y < shape.height;) {
    const auto repeated = reader.find(y);
    y = repeated.end;
    decode_row(repeated.encoded, shape.type, stored);
    convert_row(stored, shape.type, rgb, 3);
    for (std::size_t at = 0; at < rgb.size(); at += 3) {
      if (((rgb[at] ^ rgb[at + 1]) | (rgb[at] ^ rgb[at + 2])) != 0 &&
          is_colored(rgb[at], rgb[at + 1], rgb[at + 2]))
        return true;
    }
  }
  return false;
}

/// Whether it is text, a box or a code. Pictures are left to rendering.
bool is_solid(const Figure& figure) {
  return !std::holds_alternative<std::shared_ptr<const Picture>>(figure.shape);
}

bool is_plainly_gray(const Layer& layer) {
  if (const auto* form = std::get_if<PdfForm>(&layer.content))
    return quire::is_plainly_gray(form->document->objects().getObject(form->object, form->generation));
  if (const auto* page = std::get_if<std::shared_ptr<const RasterPage>>(&layer.content))
    return !raster_has_color(**page);
  if (const auto* image = std::get_if<std::shared_ptr<const PdfImage>>(&layer.content))
    return (*image)->description.find("/ColorSpace/DeviceGray") != std::string::npos;
  const auto& figures = std::get<std::shared_ptr<const Drawing>>(layer.content)->figures;
  return std::all_of(figures.begin(), figures.end(),
                     [](const Figure& figure) { return is_solid(figure) && figure.color.is_gray(); });
}

}  // namespace

ColorFinder::ColorFinder(const Ticket& ticket, Waiter& waiter)
    : ticket_(with_coarse_color(ticket)), engines_(ticket_, waiter, "--render-coarse") {}

bool ColorFinder::rendering_has_color(Side side) {
  side.stand_upright();
  return raster_has_color(engines_.collect(engines_.render(std::move(side), 1)));
}

bool ColorFinder::has_color(Side side) {
  Side drawings = side;
  drawings.layers = side.take_drawings();
  const auto looks_colored = [this](const Side& part) {
    return !std::all_of(part.layers.begin(), part.layers.end(), [](const Layer& layer) {
      return is_plainly_gray(layer);
    }) && rendering_has_color(part);
  };
  if (looks_colored(drawings)) return true;
  decltype(known_)::key_type arrangement;
  for (const Layer& layer : side.layers) {
    const auto* form = std::get_if<PdfForm>(&layer.content);
    if (form == nullptr) return looks_colored(side);
    documents_.insert(form->document);
    arrangement.emplace_back(form->document.get(), form->object, layer.place.e, layer.place.f);
  }
  const auto [known, is_new] = known_.try_emplace(arrangement);
  if (is_new) known->second = looks_colored(side);
  return known->second;
}

}  // namespace quire
