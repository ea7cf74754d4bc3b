#include "filters/io/escape.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "core/system/files.hpp"
#include "filters/io/sink.hpp"
#include "filters/pcl_xl/escapes.hpp"
#include "filters/raster/escape_free_rows.hpp"
#include "filters/raster/row_decoder.hpp"
#include "filters/raster/row_encoder.hpp"

namespace quire {
namespace {

using namespace std::string_literals;

const std::string escape(universal_exit_language);

bool has_escape(const std::string& bytes) {
  return bytes.find(escape) != std::string::npos;
}

/// Whole escapes, their starts and ends, and filler.
std::string hostile_bytes() {
  std::string bytes;
  for (int pieces = *rc::gen::inRange(0, 30); pieces > 0; --pieces) {
    const auto cut = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, escape.size() + 1));
    bytes += *rc::gen::element(escape.substr(0, cut), escape.substr(cut), std::string(cut * cut * 2, 'a'));
  }
  return bytes;
}

std::string contents(const Descriptor& file) {
  std::string bytes(file_size(file.get()), '\0');
  read_at(file.get(), 0, bytes);
  return bytes;
}

std::string unpack_literals(const std::string& packed) {
  std::string bytes;
  for (std::size_t at = 0; at < packed.size(); at += packed[at] + 2) {
    RC_ASSERT(static_cast<unsigned char>(packed[at]) < 128);
    bytes += packed.substr(at + 1, packed[at] + 1);
  }
  return bytes;
}

RC_GTEST_PROP(Escape, ASinkRefusesExactlyTheBlocksThatCompleteOne, ()) {
  const std::string bytes = hostile_bytes();
  const Descriptor file = make_scratch_file();
  Sink sink(file.get());
  std::string written;
  for (std::size_t at = 0, size = 0; at < bytes.size(); at += size) {
    size = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(1, 14));
    const std::string block = bytes.substr(at, size);
    const bool harmless = !has_escape(written + block);
    RC_ASSERT(sink.try_write(block) == harmless);
    if (harmless) written += block;
  }
  sink.flush();
  RC_ASSERT(contents(file) == written);
}

TEST(Escape, IsFoundAcrossTheBlocksAndTheEndsOfARange) {
  for (std::size_t cut = 1; cut < escape.size(); ++cut) {
    const Descriptor file = make_scratch_file();
    const std::size_t block = 128 << 10;
    write_all(file.get(), std::string(block - cut, '\x1b') + escape);
    EXPECT_FALSE(CleanRange::search(file.get(), 0, file_size(file.get())));
    const auto start = CleanRange::search(file.get(), 0, block);
    const auto end = CleanRange::search(file.get(), block, escape.size() - cut);
    ASSERT_TRUE(start && end);
    const Descriptor output = make_scratch_file();
    Sink sink(output.get());
    sink.copy(*start);
    EXPECT_THROW(sink.copy(*end), Failure);
    EXPECT_THROW(sink.write(escape.substr(cut)), Failure);
  }
}

RC_GTEST_PROP(Escape, PackingKeepsTheBytesAndLeavesNone, ()) {
  const std::string bytes = hostile_bytes();
  const std::string packed = pack_without_escapes(bytes);
  RC_ASSERT(unpack_literals(packed) == bytes);
  for (std::size_t cut = 0; cut < escape.size(); ++cut)
    RC_ASSERT(!has_escape(escape.substr(0, cut) + packed));
}

/// The pixels of the whole, regular rows at the start of `rows`, and the length of those rows.
std::pair<std::vector<std::uint8_t>, std::size_t> read_rows(const std::string& rows,
                                                            const RasterShape& shape) {
  std::vector<std::uint8_t> pixels;
  std::vector<std::uint8_t> row(shape.row_bytes());
  ConstRow rest(reinterpret_cast<const std::uint8_t*>(rows.data()), rows.size());
  while (!rest.empty()) {
    const auto extent = measure_row(rest.subspan(1), row.size(), shape.type.unit());
    if (!extent || extent->irregular) break;
    decode_row(rest.subspan(1), shape.type, row);
    for (int time = 0; time <= rest[0]; ++time) pixels.insert(pixels.end(), row.begin(), row.end());
    rest = rest.subspan(1 + extent->length);
  }
  return {pixels, rows.size() - rest.size()};
}

void expect_same_pixels_and_no_escape(const std::string& rows, const RasterShape& shape) {
  const auto [pixels, length] = read_rows(rows, shape);
  RC_ASSERT(length == rows.size());
  const Descriptor file = make_scratch_file();
  Sink sink(file.get());
  write_rows(sink, rows, shape);
  sink.flush();
  const std::string written = contents(file);
  RC_ASSERT(!has_escape(written));
  RC_ASSERT(read_rows(written, shape) == std::pair(pixels, written.size()));
}

RC_GTEST_PROP(Escape, RasterRowsKeepTheirPixels, (bool color)) {
  const RasterShape shape{.width = *rc::gen::inRange(1, 60),
                          .type = {color ? Colorants::rgb : Colorants::gray}};
  std::string pixels = hostile_bytes();
  std::string rows;
  std::vector<std::uint8_t> encoded(longest_encoding(shape.row_bytes()));
  for (std::size_t at = 0; at + shape.row_bytes() <= pixels.size(); at += shape.row_bytes()) {
    const ConstRow row(reinterpret_cast<const std::uint8_t*>(&pixels[at]), shape.row_bytes());
    rows += *rc::gen::elementOf(escape + "\0\xff"s);
    rows.append(reinterpret_cast<const char*>(encoded.data()), encode_row(row, shape.type.unit(), encoded));
  }
  expect_same_pixels_and_no_escape(rows, shape);
}

TEST(Escape, CanBeSpelledByRasterCountsAndAcrossRows) {
  // Runs of 28, 46, 51, 53 and 89 pixels.
  expect_same_pixels_and_no_escape("\0"s + escape + "a", {.width = 267, .type = {Colorants::gray}});
  // The first row ends in ESC, and the second is printed 38 times and has runs of 46, 51, 53 and 89 pixels.
  expect_same_pixels_and_no_escape("\0\x7f"s + "a\x6e" + escape + "a",
                                   {.width = 239, .type = {Colorants::gray}});
}

const std::string pcl_xl_start = escape + ") HP-PCL XL;2;0\n";
const std::string pcl_xl_end = "B" + escape;

std::string embedded(const std::string& data) {
  return "\xfa"s + static_cast<char>(data.size()) + static_cast<char>(data.size() >> 8) + "\0\0"s + data;
}

std::string image_job(char compression, const std::string& data) {
  return pcl_xl_start + "\xc0" + compression + "\xf8\x65\xb1" + embedded(data) + pcl_xl_end;
}

RC_GTEST_PROP(Escape, PclXlImagesKeepTheirPixels, ()) {
  const std::string pixels = hostile_bytes();
  const auto recoded = recode_escapes(image_job(0, pixels));
  RC_ASSERT(recoded.has_value() == has_escape(pixels));
  if (recoded) RC_ASSERT(*recoded == image_job(1, pack_without_escapes(pixels)));
}

TEST(Escape, PclXlRunsPalettesAndGlyphsAreRecoded) {
  EXPECT_EQ(recode_escapes(image_job(1, "\xfez\x80\x08" + escape)),
            image_job(1, pack_without_escapes("zzz" + escape)));
  const auto palette = [](const std::string& data) {
    return pcl_xl_start + "\xc8\xc0\x09" + data + "\xf8\x06\x6a" + pcl_xl_end;
  };
  EXPECT_EQ(recode_escapes(palette(escape)), palette("\x1b%-12345Y"));
  const auto glyph = [](const std::string& data) {
    return pcl_xl_start + "S" + embedded(std::string(10, '\0') + data) + pcl_xl_end;
  };
  EXPECT_EQ(recode_escapes(glyph(escape)), glyph("\x1b%-12345Y"));
  EXPECT_FALSE(recode_escapes(image_job(2, escape))) << "a JPEG cannot be packed";
}

}  // namespace
}  // namespace quire
