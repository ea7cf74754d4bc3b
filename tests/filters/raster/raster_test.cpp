#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "core/base/failure.hpp"
#include "core/system/files.hpp"
#include "filters/raster/pixels.hpp"
#include "filters/raster/row_decoder.hpp"
#include "filters/raster/row_encoder.hpp"
#include "filters/raster/row_writer.hpp"
#include "filters/raster/scanner.hpp"

namespace quire {
namespace {

using Bytes = std::vector<std::uint8_t>;

int any_number(int least, int end) {
  return *rc::gen::resize(100, rc::gen::inRange(least, end));
}

/// Runs and noise of few values, so that single bytes of neighbouring pixels often agree.
Bytes any_row(std::size_t pixels, std::size_t unit) {
  Bytes row;
  const int longest = any_number(0, 2) == 0 ? 6 : 300;
  for (unsigned noise = any_number(0, 1 << 30); row.size() < pixels * unit;) {
    const bool run = any_number(0, 2) == 0;
    for (int count = any_number(1, longest + 1) * static_cast<int>(unit), at = 0; at < count; ++at) {
      noise = noise * 1103515245 + 12345;
      row.push_back(run && row.size() >= unit ? row[row.size() - unit]
                                              : static_cast<std::uint8_t>((noise >> 16) % 3));
    }
  }
  row.resize(pixels * unit);
  return row;
}

RC_GTEST_PROP(RowCodec, BothEncodersAgreeAndDecodeBack, ()) {
  const PixelType type = PixelType::of(any_number(0, 2) == 0 ? RasterType::srgb_8 : RasterType::sgray_8);
  const Bytes row = any_row(any_number(1, any_number(0, 2) == 0 ? 140 : 5000), type.unit());
  Bytes fast(longest_encoding(row.size()));
  Bytes plain = fast;
  fast.resize(encode_row(row, type.unit(), fast));
  plain.resize(encode_row_scalar(row, type.unit(), plain));
  RC_ASSERT(fast == plain);
  const auto extent = measure_row(fast, row.size(), type.unit());
  RC_ASSERT(extent && extent->length == fast.size() && !extent->irregular);
  RC_ASSERT(!measure_row(ConstRow(fast).first(fast.size() - 1), row.size(), type.unit()));
  Bytes decoded(row.size());
  decode_row(fast, type, decoded);
  RC_ASSERT(decoded == row);
}

RC_GTEST_PROP(RowCodec, GreyIsEncodedAsTheSamePixelsInRgbAre, ()) {
  const Bytes gray = any_row(any_number(1, 5000), 1);
  Bytes rgb;
  for (const std::uint8_t level : gray) rgb.insert(rgb.end(), 3, level);
  Bytes widened(longest_encoding(rgb.size()));
  Bytes plain = widened;
  widened.resize(encode_gray_row_as_rgb(gray, widened));
  plain.resize(encode_row_scalar(rgb, 3, plain));
  RC_ASSERT(widened == plain);
}

TEST(RowCodec, ApplesFillCodeLeavesPaper) {
  const Bytes encoded{1, 7, 128};
  Bytes row(4);
  EXPECT_TRUE(measure_row(encoded, row.size(), 1)->irregular);
  decode_row(encoded, {Colorants::gray, 8}, row);
  EXPECT_EQ(row, (Bytes{7, 7, 255, 255}));
}

std::string stream_of(const std::vector<Bytes>& rows, const RasterShape& shape, Language language) {
  std::string bytes = write_page_header({.language = language}, Sides::one_sided, {shape, {}}, true);
  RowWriter writer(bytes, shape);
  for (const Bytes& row : rows) writer.add(row);
  writer.flush();
  return bytes;
}

RC_GTEST_PROP(RasterScanner, GivesAPageBackHoweverItArrivesAndReadsNoFurther, ()) {
  const RasterShape shape{any_number(1, 40), any_number(1, 700), 300, 300, {}};
  const std::array kinds{any_row(shape.width, 3), any_row(shape.width, 3), any_row(shape.width, 3)};
  std::vector<Bytes> rows;
  while (std::ssize(rows) < shape.height)
    rows.insert(rows.end(), any_number(0, 9) == 0 ? 300 : 1, kinds.at(any_number(0, 3)));
  rows.resize(shape.height);
  const Language language = any_number(0, 2) == 0 ? Language::urf : Language::pwg_raster;
  const std::string bytes = stream_of(rows, shape, language);
  std::size_t given = 0;
  RasterScanner scanner(language,
                        [&, piece = static_cast<std::size_t>(any_number(1, 3000))](std::span<char> into) {
                          RC_ASSERT(given < bytes.size());
                          const std::size_t count = bytes.copy(into.data(), piece, given);
                          given += count;
                          return count;
                        });
  const RasterPage page = *scanner.next();
  RowReader reader(page);
  Bytes row(shape.row_bytes());
  for (int y = shape.height - 1; y >= 0; --y) {
    decode_row(reader.find(y).encoded, shape.type, row);
    RC_ASSERT(row == rows[y]);
  }
}

TEST(Pixels, DitherKeepsTheTone) {
  for (int level = 0; level <= 255; level += 15) {
    int dots = 0;
    for (int y = 0; y < 8; ++y) {
      Bytes packed(1);
      dither_row(Bytes(8, static_cast<std::uint8_t>(level)), y, packed);
      dots += std::popcount(packed[0]);
    }
    EXPECT_NEAR(dots, (255 - level) / 4.0, level % 255 == 0 ? 0.3 : 1);
  }
}

}  // namespace
}  // namespace quire
