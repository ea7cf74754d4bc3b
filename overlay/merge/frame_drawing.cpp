#include "overlay/merge/frame_drawing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include <cmath>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/policy/placeholders.hpp"
#include "overlay/draw/barcode.hpp"
#include "overlay/merge/csv.hpp"

namespace quire {
namespace {

Rect aligned(const Frame& frame, Size size) {
  return {frame.box.x + static_cast<double>(frame.align) / 2 * (frame.box.width - size.width),
          frame.box.y +
              static_cast<double>(frame.vertical_align) / 2 * std::max(0.0, frame.box.height - size.height),
          size.width, size.height};
}

/// Windows and macOS find "Photo.JPG" under the name "photo.jpg", so a list made there may spell it either
/// way.
std::filesystem::path in_any_case(const std::filesystem::path& file) {
  std::error_code ignored;
  if (std::filesystem::exists(file, ignored) || !file.has_relative_path()) return file;
  std::vector<std::filesystem::path> found;
  const std::string key = column_key(file.filename().string());
  for (const auto& entry : std::filesystem::directory_iterator(in_any_case(file.parent_path()), ignored)) {
    if (column_key(entry.path().filename().string()) == key) found.push_back(entry.path());
  }
  return found.size() == 1 ? found.front() : file;
}

/// Scanners and office printers cannot be relied on for narrower bars than this.
constexpr double narrowest_bar = 0.15 * points_per_millimetre;

void add_barcode(Drawing& drawing, const Frame& frame, const Barcode& code, const Typesetter& typesetter) {
  const Rect& box = frame.box;
  const double module = box.width / code.modules;
  if (module < narrowest_bar) {
    throw Failure(fmt::format("the barcode of \"{}\" needs a frame that is at least {:.0f} mm wide.",
                              clean_text(code.caption, 40),
                              std::ceil(code.modules * narrowest_bar / points_per_millimetre)));
  }
  if (!frame.background) drawing.add_box(box, {1, 1, 1}, frame.opacity);
  double height = box.height;
  if (frame.caption) {
    const FittedText text =
        fit_text(typesetter, {code.caption, frame.style}, {box.width, box.height / 3}, 0.01);
    height -= text.size().height;
    drawing.add_text(text, {box.centre().x - text.size().width / 2, box.y + height}, frame.style.color,
                     frame.opacity);
  }
  for (const Barcode::Bar& bar : code.bars)
    drawing.add_box({box.x + bar.left * module, box.y, bar.width * module, height}, frame.style.color,
                    frame.opacity);
}

template <class Work>
auto naming_origin(const FrameValues& values, std::uint32_t item, Work work) {
  try {
    return work();
  } catch (const Failure& failure) {
    if (failure.is_shortage()) throw;
    const std::string sentence = fmt::format("{}: {}", values.origin_of(item), failure.what());
    // A frame without a column is the template's alone, and no CSV could mend it.
    if (placeholders_in(values.frame->pattern).empty()) throw Failure::of_policy(sentence);
    throw Failure(reason::unprintable, sentence);
  }
}

}  // namespace

FrameRenderer::FrameRenderer(const MergeTemplate& design, const Typesetter& typesetter,
                             std::optional<int> resolution)
    : design_(design), typesetter_(typesetter), resolution_(resolution) {}

std::filesystem::path FrameRenderer::find_image(const Frame& frame, const std::string& name) const {
  if (placeholders_in(frame.pattern).empty()) return name;
  std::error_code ignored;
  const auto folder = std::filesystem::weakly_canonical(design_.image_folder, ignored);
  const auto inside = [&](const std::filesystem::path& path) {
    const auto relative = path.lexically_relative(folder);
    return !relative.empty() && *relative.begin() != "..";
  };
  auto file = (folder / join(split(clean_text(name, 4096), '\\'), "/")).lexically_normal();
  // The name is checked before the disk is touched, so that an error reveals nothing about files outside the
  // image folder.
  if (inside(file)) file = std::filesystem::weakly_canonical(in_any_case(file), ignored);
  if (!inside(file)) {
    throw Failure(fmt::format("the image \"{}\" lies outside the folder of images.", clean_text(name, 100)));
  }
  if (!std::filesystem::is_regular_file(file, ignored))
    throw Failure(fmt::format("there is no image \"{}\".", clean_text(name, 100)));
  return file;
}

FittedText FrameRenderer::fit(const Frame& frame, const std::string& text) const {
  constexpr double step = 0.95;
  constexpr double slack = 0.01;
  const double least = frame.least_size / frame.style.size;
  // A word is broken only if it is too wide at every allowed size.
  for (const bool break_words : {false, true}) {
    for (double scale = 1, tried = 2; tried > least;
         tried = std::exchange(scale, std::max(least, scale * step))) {
      const auto width = frame.wrap ? std::optional(frame.box.width / scale) : std::nullopt;
      const TextBlock block = typesetter_.set({text, frame.style, frame.align, width, break_words});
      // The space that a font leaves under its last line may hang out of the box.
      const double height = std::min(block.size().height, block.ink().bottom());
      if (block.size().width * scale <= frame.box.width + slack && height * scale <= frame.box.height + slack)
        return {block, scale};
    }
  }
  throw Failure(fmt::format("the text \"{}\" does not fit its frame, even at {:g} points.",
                            clean_text(text, 40), frame.least_size));
}

void FrameRenderer::add_content(Drawing& drawing, const Frame& frame, const std::string& value) const {
  if (frame.kind == FrameKind::text) {
    const FittedText text = fit(frame, value);
    if (text.block.missing_glyphs() > 0)
      throw Failure(
          fmt::format("no installed font has all the characters of \"{}\".", clean_text(value, 40)));
    const Rect box = aligned(frame, text.size());
    drawing.add_text(text, {box.x, box.y}, frame.style.color, frame.opacity);
  } else if (frame.kind == FrameKind::qr) {
    const double side = std::min(frame.box.width, frame.box.height);
    drawing.add_qr(value, aligned(frame, {side, side}), frame.style.color, frame.opacity);
  } else if (frame.kind != FrameKind::image) {
    add_barcode(drawing, frame, encode_barcode(frame.kind, std::string(trim(value))), typesetter_);
  } else {
    const double dots = resolution_.value_or(0) / points_per_inch;
    const auto enough =
        resolution_ ? std::optional(Size{frame.box.width * dots, frame.box.height * dots}) : std::nullopt;
    auto picture = std::make_shared<const Picture>(load_picture(find_image(frame, value), enough));
    const double scale =
        std::min(frame.box.width / picture->size.width, frame.box.height / picture->size.height);
    const Rect box = aligned(frame, {picture->size.width * scale, picture->size.height * scale});
    drawing.add_picture(std::move(picture), box, frame.opacity);
  }
}

Drawing FrameRenderer::draw(const FrameValues& values, std::uint32_t item) const {
  const Frame& frame = *values.frame;
  const std::string& value = values.items[item].value;
  Drawing drawing;
  if (frame.background) drawing.add_box(frame.box, *frame.background, frame.opacity);
  if (!trim(value).empty()) naming_origin(values, item, [&] { add_content(drawing, frame, value); });
  return drawing;
}

void FrameRenderer::check(const FrameValues& values, std::uint32_t item, bool decode) const {
  const std::string& value = values.items[item].value;
  if (values.frame->kind != FrameKind::image || decode) {
    std::ignore = draw(values, item);
  } else if (!trim(value).empty()) {
    naming_origin(values, item, [&] { return find_image(*values.frame, value); });
  }
}

}  // namespace quire
