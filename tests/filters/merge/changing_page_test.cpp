#include "filters/merge/changing_page.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <random>

#include "conf/system/files.hpp"
#include "filters/raster/row_codec.hpp"
#include "filters/raster/row_writer.hpp"
#include "filters/raster/scanner.hpp"

namespace quire {
namespace {

constexpr RasterShape small_page{300, 90, 100, 100, {}};

RasterPage noisy_background(std::mt19937& random) {
  const auto file = std::make_shared<const Descriptor>(make_scratch_file());
  Sink sink(file->get());
  sink.write(write_page_header({.language = Language::pwg_raster}, Sides::one_sided, {small_page, {}}, true));
  RowWriter writer(sink, small_page);
  std::vector<std::uint8_t> row(small_page.row_bytes(), 0xff);
  for (int y = 0; y < small_page.height; y += 3) {
    for (int speck = 0; speck < 9; ++speck) row[random() % row.size()] = static_cast<std::uint8_t>(random());
    writer.add(row, 3);
  }
  writer.flush();
  sink.flush();
  return *RasterScanner(Language::pwg_raster, file, 0).next();
}

/// Overlapping, translucent, partly off the page, or nothing at all.
Drawing random_content(std::mt19937& random, const Typesetter& typesetter) {
  const auto upto = [&](double most) { return static_cast<double>(random() % 1000) * most / 1000; };
  const Rect box{upto(230) - 20, upto(75) - 10, upto(120), upto(40)};
  const Color color{upto(1), upto(1), upto(1)};
  Drawing drawing;
  if (random() % 2 == 0) drawing.add_box(box, color, upto(1));
  if (random() % 4 == 0) drawing.add_qr("code", box, {}, upto(1));
  if (random() % 2 == 0)
    drawing.add_text({typesetter.set({"Name", {.size = 20}})}, {box.x, box.y}, color,
                     random() % 2 == 0 ? 1 : 0.5);
  return drawing;
}

std::vector<std::uint8_t> pixels_of(ChangingPage& page) {
  std::vector<std::uint8_t> pixels(small_page.row_bytes() * small_page.height);
  for (int y = 0; y < small_page.height; ++y) {
    RC_ASSERT(measure_row(page.row(y), small_page.row_bytes(), 3)->length == page.row(y).size());
    decode_row(page.row(y), small_page.type,
               Row(pixels).subspan(y * small_page.row_bytes(), small_page.row_bytes()));
  }
  return pixels;
}

RC_GTEST_PROP(ChangingPage, EqualsAPageMadeAfresh, (unsigned seed)) {
  std::mt19937 random(seed);
  const Typesetter typesetter;
  const RasterPage background = noisy_background(random);
  std::vector<Drawing> contents(4);
  ChangingPage changing(small_page, &background, contents.size());
  for (int record = 0; record < 6; ++record) {
    ChangingPage fresh(small_page, &background, contents.size());
    for (std::size_t frame = 0; frame < contents.size(); ++frame) {
      if (random() % 3 == 0) changing.set(frame, contents[frame] = random_content(random, typesetter));
      fresh.set(frame, contents[frame]);
    }
    RC_ASSERT(pixels_of(changing) == pixels_of(fresh));
  }
}

}  // namespace
}  // namespace quire
