#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace quire {

// The numbers are from PCL XL Feature Reference, protocol class 2.1, appendices B and E.

enum class XlOperator : std::uint8_t {
  begin_page = 0x43,
  open_data_source = 0x48,
  begin_font_header = 0x4f,
  read_font_header = 0x50,
  end_font_header = 0x51,
  begin_char = 0x52,
  read_char = 0x53,
  end_char = 0x54,
  begin_stream = 0x5b,
  read_stream = 0x5c,
  end_stream = 0x5d,
  exec_stream = 0x5e,
  pop_gs = 0x60,
  push_gs = 0x61,
  set_brush_source = 0x63,
  set_color_space = 0x6a,
  set_cursor = 0x6b,
  set_cursor_rel = 0x6c,
  set_fill_mode = 0x6e,
  set_font = 0x6f,
  set_line_dash = 0x70,
  set_line_join = 0x72,
  set_page_origin = 0x75,
  set_page_rotation = 0x76,
  set_paint_tx_mode = 0x78,
  set_pen_source = 0x79,
  set_pen_width = 0x7a,
  set_rop = 0x7b,
  set_source_tx_mode = 0x7c,
  close_sub_path = 0x84,
  new_path = 0x85,
  paint_path = 0x86,
  bezier_path = 0x93,
  bezier_rel_path = 0x95,
  line_path = 0x9b,
  line_rel_path = 0x9d,
  text = 0xa8,
  begin_image = 0xb0,
  read_image = 0xb1,
  end_image = 0xb2,
  begin_rast_pattern = 0xb3,
  read_rast_pattern = 0xb4,
  end_rast_pattern = 0xb5,
};

enum class XlAttribute : std::uint8_t {
  palette_depth = 2,
  color_space = 3,
  null_brush = 4,
  null_pen = 5,
  palette_data = 6,
  pattern_select_id = 8,
  gray_level = 9,
  rgb_color = 11,
  pattern_origin = 12,
  media_source = 38,
  page_angle = 41,
  page_origin = 42,
  rop3 = 44,
  tx_mode = 45,
  duplex_page_side = 54,
  end_point = 69,
  fill_mode = 70,
  line_join_style = 72,
  pen_width = 75,
  point = 76,
  number_of_points = 77,
  solid_line = 78,
  point_type = 80,
  color_depth = 98,
  block_height = 99,
  color_mapping = 100,
  compress_mode = 101,
  destination_size = 103,
  pattern_persistence = 104,
  pattern_define_id = 105,
  source_height = 107,
  source_width = 108,
  start_line = 109,
  stream_name = 139,
  stream_data_length = 140,
  char_code = 162,
  char_data_size = 163,
  char_size = 166,
  font_header_length = 167,
  font_name = 168,
  font_format = 169,
  symbol_set = 170,
  text_data = 171,
  x_spacing_data = 175,
  y_spacing_data = 176,
};

/// PCL XL in its little-endian binding, as it is put together. An operator follows its attributes.
class XlCommands {
 public:
  XlCommands& ubyte(XlAttribute name, int value);
  XlCommands& uint16(XlAttribute name, int value);
  XlCommands& sint16(XlAttribute name, int value);
  XlCommands& uint16_xy(XlAttribute name, int x, int y);
  XlCommands& sint16_xy(XlAttribute name, int x, int y);
  XlCommands& ubyte_array(XlAttribute name, std::string_view bytes);
  XlCommands& word_array(XlAttribute name, std::span<const int> values, bool is_signed);
  XlCommands& then(XlOperator command);
  /// The data of the operator before it.
  XlCommands& data(std::string_view bytes);

  /// Adds lines or curves through points that are given relative to the start of each.
  XlCommands& relative_path(XlOperator command, std::span<const int> coordinates);
  /// Selects grey or RGB, with a palette unless that is empty.
  XlCommands& color_space(int channels, std::string_view palette = {});
  /// Sets how all that follows is combined with the page, with nothing taken as transparent.
  XlCommands& raster_operation(int rop3);
  /// Stores commands in the printer until the end of the session.
  XlCommands& define_stream(std::string_view name, const XlCommands& body);
  XlCommands& run_stream(std::string_view name);
  XlCommands& append(const XlCommands& more) {
    bytes_ += more.bytes_;
    return *this;
  }

  [[nodiscard]] const std::string& bytes() const { return bytes_; }

 private:
  void put(std::int64_t value, int size);
  XlCommands& named(XlAttribute name);

  std::string bytes_;
};

/// Paints over whatever is there. It is the printer's default.
inline constexpr int rop_paint_over = 252;

}  // namespace quire
