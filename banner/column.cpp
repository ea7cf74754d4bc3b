#include "banner/column.hpp"

#include <algorithm>

namespace quire {
namespace {

constexpr double line_pitch = 1.4;
constexpr Color label_gray{0.3, 0.3, 0.3};

}  // namespace

Rect Column::take_box(Size size, Align align) {
  const Rect box{static_cast<double>(align) / 2 * (width_ - size.width), height_, size.width, size.height};
  height_ += size.height;
  return box;
}

void Column::add_rule(double thickness) {
  drawing_.add_box(take_box({width_, thickness}, Align::left), {});
}

void Column::add_text(const std::string& text, const TextStyle& style, Align align) {
  const auto lines = static_cast<double>(std::count(text.begin(), text.end(), '\n') + 1);
  // A heading shrinks further than a paragraph does before it wraps.
  const bool heading = style.size > 30;
  const FittedText fitted =
      fit_text(resources_.typesetter, {text, style, align},
               {width_, style.size * line_pitch * (lines + (heading ? 1 : 12))}, heading ? 0.4 : 0.8);
  const Rect box = take_box(fitted.size(), align);
  drawing_.add_text(fitted, {box.x, box.y}, style.color);
}

void Column::add_bar(const std::string& text, double height) {
  const Rect bar = take_box({width_, height}, Align::left);
  const FittedText fitted =
      fit_text(resources_.typesetter, {text, {"Sans Bold", height / 2}}, bar.inset(height / 8).size(), 0.1);
  drawing_.add_box(bar, {});
  drawing_.add_text(fitted,
                    {bar.centre().x - fitted.size().width / 2, bar.centre().y - fitted.size().height / 2},
                    {1, 1, 1});
}

void Column::add_entries(std::vector<Entry> entries, double size) {
  std::erase_if(entries, [](const Entry& entry) { return entry.value.empty(); });
  const TextStyle style{.size = size};
  std::vector<TextBlock> labels;
  double indent = size * 6;
  for (const Entry& entry : entries) {
    labels.push_back(resources_.typesetter.set({entry.label, style}));
    indent = std::max(indent, labels.back().size().width + size);
  }
  for (std::size_t row = 0; row < entries.size(); ++row) {
    const FittedText fitted = fit_text(resources_.typesetter, {entries[row].value, style},
                                       {width_ - indent, size * line_pitch * 6}, 0.8);
    // A label and its value may be in fonts of different heights.
    drawing_.add_text({labels[row]},
                      {0, height_ + fitted.block.baseline() * fitted.scale - labels[row].baseline()},
                      label_gray);
    drawing_.add_text(fitted, {indent, height_}, {});
    height_ += std::max(fitted.size().height, size * line_pitch) + size / 3;
  }
}

void Column::add_line(const BannerLine& line, const MarkFacts& facts, const ClockStyle& clock) {
  add_space(line.space_before.points());
  const double height = line.height.points();
  if (!line.image.empty()) {
    auto picture = resources_.pictures(line.image, height);
    const double aspect = picture->size.width / picture->size.height;
    const double width = std::min(width_, height * aspect);
    drawing_.add_picture(std::move(picture), take_box({width, width / aspect}, line.align));
  } else if (!line.qr.empty()) {
    const double side = std::min(width_, height);
    drawing_.add_qr(fill_data(line.qr, facts, clock), take_box({side, side}, line.align), line.style.color);
  } else {
    add_text(fill_text(line.text, facts, clock), line.style, line.align);
  }
}

}  // namespace quire
