#include "filters/sheet/page.hpp"

namespace quire {

Layer Layer::moved(const Matrix& by, const Rect& within) const {
  return {content, place.then(by), by.apply(clip).intersect(within)};
}

Page blank_page(Size size) {
  return {size, [] { return std::vector<Layer>{}; }};
}

Layer drawn_layer(Drawing drawing, Size size) {
  return {std::make_shared<const Drawing>(std::move(drawing)), {}, Rect::of(size)};
}

std::vector<Layer> Side::take_drawings() {
  std::vector<Layer> drawings = layers;
  std::erase_if(drawings, std::not_fn(&Layer::drawn));
  std::erase_if(layers, std::mem_fn(&Layer::drawn));
  return drawings;
}

void Side::transform(const Matrix& by, Size new_size) {
  size = new_size;
  for (Layer& layer : layers) layer = layer.moved(by, Rect::of(size));
}

void Side::stand_upright() {
  if (size.landscape() != media.wide()) transform(Matrix::turn(-1, size), size.turned());
}

}  // namespace quire
