#include "overlay/marks/mark_layout.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace quire {
namespace {

/// Text shrinks this far before it wraps.
constexpr double least_mark_scale = 0.75;
constexpr double tile_angle = -std::numbers::pi / 6;
constexpr int most_tiles_across = 12;

/// The drawing of one mark before it is placed, with its top left corner at the origin.
struct Stamp {
  Drawing drawing;
  Size size;
};

Align align_at(Position position) {
  if (position == Position::top_left || position == Position::bottom_left) return Align::left;
  return position == Position::top_right || position == Position::bottom_right ? Align::right : Align::center;
}

bool at_top(Position position) {
  return position == Position::top || position == Position::top_left || position == Position::top_right;
}

/// Dark letters would vanish on a dark slide or photo. A white outline keeps them legible, and cannot be seen
/// on white paper.
bool needs_outline(const Overlay& overlay) {
  const Color color = overlay.style.color;
  return overlay.outline && !overlay.background && color.red + color.green + color.blue < 2;
}

void add_white_outline(Drawing& drawing, const FittedText& text, Point corner, const Overlay& overlay) {
  const double size = overlay.style.size;
  // A watermark's outline crosses the document's own letters, so it is finer and lets them through.
  const double width = overlay.opacity == 1 ? std::min(size / 6, 2.0) : std::clamp(size / 25, 0.7, 2.5);
  drawing.add_outline(text, corner, {1, 1, 1}, width,
                      std::min(2 * overlay.opacity, std::max(overlay.opacity, 0.5)));
}

/// Draws a mark's logo, text and QR code side by side.
Stamp make_stamp(const DrawingResources& resources, const Mark& mark, Size room) {
  const Overlay& overlay = *mark.overlay;
  const double padding =
      overlay.background ? std::min({overlay.style.size / 4, room.width / 8, room.height / 8}) : 0;
  const Size inside{room.width - 2 * padding, room.height - 2 * padding};
  const auto logo =
      overlay.image.empty() ? nullptr : resources.pictures(overlay.image, overlay.image_height.points());
  const int parts = (logo ? 1 : 0) + (mark.text.empty() ? 0 : 1) + (mark.qr.empty() ? 0 : 1);
  const double gap = std::min(4.0, inside.width / 20);
  const double share = (inside.width - gap * (parts - 1)) / std::max(parts, 1);

  const double aspect = logo ? logo->size.width / logo->size.height : 1;
  const double logo_height =
      logo ? std::min({overlay.image_height.points(), inside.height, share / aspect}) : 0;
  const double code_side = mark.qr.empty() ? 0 : std::min({overlay.qr_size.points(), inside.height, share});
  const Size text_room{inside.width - logo_height * aspect - code_side - gap * (parts - 1), inside.height};
  std::optional<FittedText> text;
  if (!mark.text.empty()) {
    const double least = overlay.position == Position::diagonal ? 0.3 : least_mark_scale;
    text = fit_text(resources.typesetter, {mark.text, overlay.style, align_at(overlay.position)}, text_room,
                    least);
  }
  const Size text_size = text ? text->size() : Size{};

  Stamp stamp{
      {},
      {logo_height * aspect + text_size.width + code_side + gap * std::max(parts - 1, 0) + 2 * padding,
       std::max({logo_height, text_size.height, code_side}) + 2 * padding}};
  if (overlay.background) stamp.drawing.add_box(Rect::of(stamp.size), *overlay.background, overlay.opacity);
  double x = padding;
  const auto next_box = [&](Size size) {
    const Rect box{x, (stamp.size.height - size.height) / 2, size.width, size.height};
    x += size.width + gap;
    return box;
  };
  if (logo) stamp.drawing.add_picture(logo, next_box({logo_height * aspect, logo_height}), overlay.opacity);
  if (text) {
    const Rect box = next_box(text_size);
    if (needs_outline(overlay)) add_white_outline(stamp.drawing, *text, {box.x, box.y}, overlay);
    stamp.drawing.add_text(*text, {box.x, box.y}, overlay.style.color, overlay.opacity);
  }
  if (!mark.qr.empty())
    stamp.drawing.add_qr(mark.qr, next_box({code_side, code_side}), overlay.style.color, overlay.opacity);
  return stamp;
}

/// Turns a stamp about its middle, and shrinks it until it fits `room`. The middle ends up at the origin.
Matrix slanted(Size stamp, double angle, Size room) {
  const Matrix turned =
      Matrix::translate(-stamp.width / 2, -stamp.height / 2)
          .then({std::cos(angle), std::sin(angle), -std::sin(angle), std::cos(angle), 0, 0});
  const Rect box = turned.apply(Rect::of(stamp));
  const double scale =
      std::min({1.0, room.width / std::max(box.width, 1e-3), room.height / std::max(box.height, 1e-3)});
  return turned.then(Matrix::scale(scale, scale));
}

void add_diagonal(Drawing& drawing, const DrawingResources& resources, const Mark& mark, const Rect& room) {
  const double length = std::hypot(room.width, room.height);
  const Stamp stamp = make_stamp(resources, mark, {0.85 * length, std::min(room.width, room.height) / 2});
  const Matrix place = slanted(stamp.size, -std::atan2(room.height, room.width), room.size());
  drawing.add_drawing(stamp.drawing, place.then(Matrix::translate(room.centre().x, room.centre().y)));
}

/// Repeats a mark across the page. Only whole tiles are drawn, so that each can be read and none leaves the
/// printable area.
void add_tiles(Drawing& drawing, const DrawingResources& resources, const Mark& mark, const Rect& room) {
  const Stamp stamp = make_stamp(resources, mark, {room.width / 2.2, room.height / 3});
  const Matrix place = slanted(stamp.size, tile_angle, room.size());
  const Rect box = place.apply(Rect::of(stamp.size));
  const auto count = [](double length, double pitch) {
    return static_cast<int>(std::clamp(length / std::max(pitch, 1.0), 1.0, double{most_tiles_across}));
  };
  const int columns = count(room.width, box.width + stamp.size.height);
  const int rows = count(room.height, box.height + stamp.size.height / 2);
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      drawing.add_drawing(stamp.drawing,
                          place.then(Matrix::translate(room.x + (column + 0.5) * room.width / columns,
                                                       room.y + (row + 0.5) * room.height / rows)));
    }
  }
}

Rect place_at_edge(Size stamp, Position position, const Rect& room, const std::vector<Rect>& occupied) {
  const double across = static_cast<double>(align_at(position)) / 2;
  Rect box{room.x + across * (room.width - stamp.width),
           at_top(position) ? room.y : room.bottom() - stamp.height, stamp.width, stamp.height};
  for (std::size_t pass = 0; pass < occupied.size(); ++pass) {
    for (const Rect& other : occupied) {
      if (!box.intersect(other).empty())
        box.y = at_top(position) ? other.bottom() + 1 : other.y - box.height - 1;
    }
  }
  box.y = std::max(room.y, std::min(box.y, room.bottom() - box.height));
  return box;
}

}  // namespace

Mark fill_mark(const Overlay& overlay, const MarkFacts& facts) {
  return {&overlay, fill_text(overlay.text, facts, overlay.clock),
          fill_data(overlay.qr, facts, overlay.clock)};
}

LaidOutMarks lay_out_marks(const DrawingResources& resources, std::span<const Mark> marks, Size area) {
  LaidOutMarks result;
  std::vector<Rect> occupied;
  for (const Mark& mark : marks) {
    const Position position = mark.overlay->position;
    const Rect room =
        Rect::of(area).inset(std::min({mark.overlay->inset.points(), area.width / 4, area.height / 4}));
    if (position == Position::diagonal) {
      add_diagonal(result.drawing, resources, mark, room);
    } else if (position == Position::tile) {
      add_tiles(result.drawing, resources, mark, room);
    } else if (position == Position::center) {
      const Stamp stamp = make_stamp(resources, mark, room.size());
      result.drawing.add_drawing(stamp.drawing, Matrix::translate(room.centre().x - stamp.size.width / 2,
                                                                  room.centre().y - stamp.size.height / 2));
    } else {
      const Stamp stamp = make_stamp(resources, mark, {room.width, room.height / 2});
      const Rect box = occupied.emplace_back(place_at_edge(stamp.size, position, room, occupied));
      result.drawing.add_drawing(stamp.drawing, Matrix::translate(box.x, box.y));
      double& taken = at_top(position) ? result.taken.top : result.taken.bottom;
      taken = std::max(taken, 1 + (at_top(position) ? box.bottom() : area.height - box.y));
    }
  }
  return result;
}

}  // namespace quire
