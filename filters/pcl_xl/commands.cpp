#include "filters/pcl_xl/commands.hpp"

#include <algorithm>

namespace quire {
namespace {

int within_sint16(int value) {
  return std::clamp(value, -32768, 32767);
}

}  // namespace

void XlCommands::put(std::int64_t value, int size) {
  for (int shift = 0; shift < 8 * size; shift += 8) bytes_ += static_cast<char>(value >> shift);
}

XlCommands& XlCommands::named(XlAttribute name) {
  put(0xf8, 1);
  put(static_cast<int>(name), 1);
  return *this;
}

XlCommands& XlCommands::ubyte(XlAttribute name, int value) {
  put(0xc0, 1);
  put(value, 1);
  return named(name);
}

XlCommands& XlCommands::uint16(XlAttribute name, int value) {
  put(0xc1, 1);
  put(value, 2);
  return named(name);
}

XlCommands& XlCommands::sint16(XlAttribute name, int value) {
  put(0xc3, 1);
  put(value, 2);
  return named(name);
}

XlCommands& XlCommands::uint16_xy(XlAttribute name, int x, int y) {
  put(0xd1, 1);
  for (const int value : {x, y}) put(value, 2);
  return named(name);
}

XlCommands& XlCommands::sint16_xy(XlAttribute name, int x, int y) {
  put(0xd3, 1);
  for (const int value : {x, y}) put(within_sint16(value), 2);
  return named(name);
}

XlCommands& XlCommands::ubyte_array(XlAttribute name, std::string_view bytes) {
  const bool is_short = bytes.size() < 256;
  put(0xc8, 1);
  put(is_short ? 0xc0 : 0xc1, 1);
  put(std::ssize(bytes), is_short ? 1 : 2);
  bytes_ += bytes;
  return named(name);
}

XlCommands& XlCommands::word_array(XlAttribute name, std::span<const int> values, bool is_signed) {
  put(is_signed ? 0xcb : 0xc9, 1);
  put(0xc1, 1);
  put(std::ssize(values), 2);
  for (const int value : values) put(value, 2);
  return named(name);
}

XlCommands& XlCommands::then(XlOperator command) {
  put(static_cast<int>(command), 1);
  return *this;
}

XlCommands& XlCommands::data(std::string_view bytes) {
  const bool is_short = bytes.size() < 256;
  put(is_short ? 0xfb : 0xfa, 1);
  put(std::ssize(bytes), is_short ? 1 : 4);
  bytes_ += bytes;
  return *this;
}

XlCommands& XlCommands::relative_path(XlOperator command, std::span<const int> coordinates) {
  constexpr int signed_bytes = 1;
  constexpr int signed_words = 3;
  const bool small =
      std::all_of(coordinates.begin(), coordinates.end(), [](int value) { return std::abs(value) < 128; });
  XlCommands points;
  for (const int value : coordinates) points.put(within_sint16(value), small ? 1 : 2);
  return uint16(XlAttribute::number_of_points, static_cast<int>(coordinates.size() / 2))
      .ubyte(XlAttribute::point_type, small ? signed_bytes : signed_words)
      .then(command)
      .data(points.bytes_);
}

XlCommands& XlCommands::color_space(int channels, std::string_view palette) {
  constexpr int eight_bits = 2;
  ubyte(XlAttribute::color_space, channels == 1 ? 1 : 2);
  if (!palette.empty())
    ubyte(XlAttribute::palette_depth, eight_bits).ubyte_array(XlAttribute::palette_data, palette);
  return then(XlOperator::set_color_space);
}

XlCommands& XlCommands::raster_operation(int rop3) {
  ubyte(XlAttribute::tx_mode, 0).then(XlOperator::set_paint_tx_mode);
  ubyte(XlAttribute::tx_mode, 0).then(XlOperator::set_source_tx_mode);
  return ubyte(XlAttribute::rop3, rop3).then(XlOperator::set_rop);
}

XlCommands& XlCommands::define_stream(std::string_view name, const XlCommands& body) {
  constexpr std::size_t longest_block = 32000;
  const std::string stream = ") HP-PCL XL;1;1\n" + body.bytes_;
  ubyte_array(XlAttribute::stream_name, name).then(XlOperator::begin_stream);
  for (std::size_t at = 0; at < stream.size(); at += longest_block) {
    const auto block = std::string_view(stream).substr(at, longest_block);
    put(0xc2, 1);
    put(std::ssize(block), 4);
    named(XlAttribute::stream_data_length).then(XlOperator::read_stream).data(block);
  }
  return then(XlOperator::end_stream);
}

XlCommands& XlCommands::run_stream(std::string_view name) {
  return ubyte_array(XlAttribute::stream_name, name).then(XlOperator::exec_stream);
}

}  // namespace quire
