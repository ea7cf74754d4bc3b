#include "filters/pcl_xl/pictures.hpp"

#include <algorithm>
#include <cmath>
#include "filters/io/escape.hpp"

namespace quire {
namespace {

void append_runs(std::string& into, std::string_view row) {
  constexpr std::size_t longest = 128;
  const auto starts_run = [&](std::size_t at) {
    return at + 2 < row.size() && row[at] == row[at + 1] && row[at] == row[at + 2];
  };
  while (!row.empty()) {
    std::size_t count = 1;
    if (starts_run(0)) {
      count = std::min({row.find_first_not_of(row.front()), row.size(), longest});
      into += static_cast<char>(257 - count);
      into += row.front();
    } else {
      while (count < std::min(row.size(), longest) && !starts_run(count)) ++count;
      into += static_cast<char>(count - 1);
      into += row.substr(0, count);
    }
    row.remove_prefix(count);
  }
}

std::string run_length_coded(const PackedPixels& pixels) {
  std::string coded;
  for (std::size_t at = 0; at < pixels.rows.size(); at += pixels.row_bytes) {
    // Rows are padded to a multiple of four bytes.
    std::string row = pixels.rows.substr(at, pixels.row_bytes);
    row.resize((row.size() + 3) / 4 * 4, row.back());
    const std::size_t start = coded.size();
    append_runs(coded, row);
    if (holds_escape(std::string_view(coded).substr(start - std::min(start, universal_exit_language.size()))))
      coded.replace(start, std::string::npos, pack_without_escapes(row));
  }
  return coded;
}

/// Each change has up to eight bytes, and says how far after the one before it they lie.
std::string changes_between(std::string_view above, std::string_view row) {
  constexpr std::size_t longest_change = 8;
  constexpr std::size_t longest_short_offset = 31;
  std::string changes;
  for (std::size_t done = 0;;) {
    const auto start = static_cast<std::size_t>(
        std::mismatch(row.begin() + done, row.end(), above.begin() + done).first - row.begin());
    if (start == row.size()) return changes;
    std::size_t end = start + 1;
    while (end < std::min(row.size(), start + longest_change) && row[end] != above[end]) ++end;
    const std::size_t offset = start - done;
    changes += static_cast<char>((end - start - 1) << 5 | std::min(offset, longest_short_offset));
    if (offset >= longest_short_offset) {
      changes.append((offset - longest_short_offset) / 255, '\xff');
      changes += static_cast<char>((offset - longest_short_offset) % 255);
    }
    changes += row.substr(start, end - start);
    done = end;
  }
}

std::optional<std::string> delta_row_coded(const PackedPixels& pixels) {
  const std::string zeros(pixels.row_bytes, '\0');
  std::string_view above = zeros;
  std::string coded;
  for (std::size_t at = 0; at < pixels.rows.size(); at += pixels.row_bytes) {
    const auto row = std::string_view(pixels.rows).substr(at, pixels.row_bytes);
    const std::string changes = changes_between(above, row);
    if (changes.size() > 0xffff) return std::nullopt;
    coded += static_cast<char>(changes.size());
    coded += static_cast<char>(changes.size() >> 8);
    coded += changes;
    above = row;
  }
  return holds_escape(coded) ? std::nullopt : std::optional(std::move(coded));
}

}  // namespace

CodedPicture code_for_pcl_xl(const Pixels& pixels) {
  // Delta rows need protocol class 2.1, so they are used only where they save much.
  constexpr std::size_t worth_saving = 50'000;
  PackedPixels packed = pack_pixels(pixels);
  if (holds_escape(packed.palette)) packed = {8, "", pixels.row_bytes(), pixels.bytes};
  CodedPicture picture{pixels.width, pixels.height, pixels.channels, CodedPicture::Coding::run_length,
                       packed.bits,  packed.palette};
  std::string coded = run_length_coded(packed);
  if (auto deltas = coded.size() > worth_saving ? delta_row_coded(packed) : std::nullopt;
      deltas && deltas->size() + worth_saving < coded.size()) {
    picture.coding = CodedPicture::Coding::delta_row;
    coded = std::move(*deltas);
  }
  picture.data = [coded = std::move(coded)] { return coded; };
  return picture;
}

XlCommands pcl_xl_picture(const CodedPicture& picture, const Matrix& place) {
  using enum XlAttribute;
  const auto dots = [](double value) { return static_cast<int>(std::lround(value)); };
  // Both corners are rounded, so that pictures that adjoin leave no gap.
  const Point far = place.apply(Point{1, 1});
  const int across = std::max(1, std::abs(dots(far.x) - dots(place.e)));
  const int down = std::max(1, std::abs(dots(far.y) - dots(place.f)));
  const int angle = place.a > 0 ? 0 : place.a < 0 ? 180 : place.b > 0 ? -90 : 90;
  const bool sideways = angle % 180 != 0;

  XlCommands out;
  out.then(XlOperator::push_gs).color_space(picture.channels, picture.palette);
  // This operation copies the picture, whatever the brush is.
  out.raster_operation(204);
  out.sint16_xy(page_origin, dots(place.e), dots(place.f)).then(XlOperator::set_page_origin);
  if (angle != 0) out.sint16(page_angle, angle).then(XlOperator::set_page_rotation);
  out.sint16_xy(point, 0, 0).then(XlOperator::set_cursor);
  out.ubyte(color_mapping, picture.palette.empty() ? 0 : 1).ubyte(color_depth, picture.bits / 4);
  out.uint16(source_width, picture.width).uint16(source_height, picture.height);
  out.uint16_xy(destination_size, sideways ? down : across, sideways ? across : down)
      .then(XlOperator::begin_image);
  out.uint16(start_line, 0)
      .uint16(block_height, picture.height)
      .ubyte(compress_mode, static_cast<int>(picture.coding) + 1);
  out.then(XlOperator::read_image).data(picture.data());
  out.then(XlOperator::end_image).then(XlOperator::pop_gs);
  return out;
}

}  // namespace quire
