#include "filters/sheet/page.hpp"

namespace quire {

Layer Layer::moved(const Matrix& by, const Rect& within) const {
  return {content, place.then(by), by.apply(clip).intersect(within)};
}

Layer drawn_layer(Drawing drawing, Size size) {
  return {std::make_shared<const Drawing>(std::move(drawing)), {}, Rect::of(size)};
}

void Side::transform(const Matrix& by, Size new_size) {
  size = new_size;
  for (Layer& layer : layers) layer = layer.moved(by, Rect::of(size));
}

void Side::stand_upright() {
  if (size.landscape()) transform(Matrix::turn(-1, size), size.turned());
}

}  // namespace quire
