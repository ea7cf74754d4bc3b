#include "filters/write/changing_page.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <random>

#include "core/system/files.hpp"
#include "filters/raster/row_decoder.hpp"
#include "filters/raster/row_writer.hpp"
#include "filters/raster/scanner.hpp"

namespace quire {
namespace {

constexpr RasterShape small_page{300, 200, 100, 100, {}};

/// `write` is given the file after the header.
RasterPage stored_page(const std::function<void(Sink&)>& write) {
  const auto file = std::make_shared<const Descriptor>(make_scratch_file());
  Sink sink(file->get());
  sink.write(write_page_header({.language = Language::pwg_raster}, Sides::one_sided, {small_page, {}}, true));
  write(sink);
  sink.flush();
  RasterPage page = *RasterScanner(Language::pwg_raster, file, 0).next();
  RC_ASSERT(!page.irregular && page.stretches.back().offset == sink.position());
  return page;
}

RasterPage noisy_background(std::mt19937& random) {
  std::string rows;
  RowWriter writer(rows, small_page);
  std::vector<std::uint8_t> row(small_page.row_bytes(), 0xff);
  for (int y = 0; y < small_page.height; y += 4) {
    for (int speck = 0; speck < 9; ++speck) row[random() % row.size()] = static_cast<std::uint8_t>(random());
    writer.add(row, 4);
  }
  writer.flush();
  return stored_page([&](Sink& sink) { sink.write(rows); });
}

/// Overlapping, translucent, partly off the page, or nothing at all.
Drawing random_content(std::mt19937& random, const Typesetter& typesetter) {
  const auto upto = [&](double most) { return static_cast<double>(random() % 1000) * most / 1000; };
  const Rect box{upto(230) - 20, upto(160) - 10, upto(120), upto(40)};
  const Color color{upto(1), upto(1), upto(1)};
  Drawing drawing;
  if (random() % 2 == 0) drawing.add_box(box, color, upto(1));
  if (random() % 4 == 0) drawing.add_qr("code", box, {}, upto(1));
  if (random() % 2 == 0)
    drawing.add_text({typesetter.set({"Name", {.size = 20}})}, {box.x, box.y}, color,
                     random() % 2 == 0 ? 1 : 0.5);
  return drawing;
}

std::vector<std::uint8_t> pixels_of(ChangingPage& page, const Sprites& sprites) {
  const RasterPage written = stored_page([&](Sink& sink) { page.write(sink, sprites); });
  RowReader rows(written);
  std::vector<std::uint8_t> pixels(small_page.row_bytes() * small_page.height);
  for (int y = 0; y < small_page.height; ++y) {
    decode_row(rows.find(y).encoded, small_page.type,
               Row(pixels).subspan(y * small_page.row_bytes(), small_page.row_bytes()));
  }
  return pixels;
}

RC_GTEST_PROP(ChangingPage, EqualsAPageMadeAfresh, (unsigned seed)) {
  std::mt19937 random(seed);
  const Typesetter typesetter;
  Backdrop backdrop;
  if (random() % 4 != 0) backdrop.rows = std::make_shared<const RasterPage>(noisy_background(random));
  backdrop.flips = {random() % 4 == 0, random() % 4 == 0};
  std::vector frames(4, drawn_layer({}, small_page.size()));
  ChangingPage changing(small_page, backdrop, true);
  SpriteStore store;
  for (int record = 0; record < 6; ++record) {
    if (random() % 4 == 0) std::swap(frames[0], frames[2]);
    // These are allowed to keep no band, and so paint each as it is needed.
    Sprites new_sprites;
    for (Layer& frame : frames) {
      if (random() % 3 == 0) frame = drawn_layer(random_content(random, typesetter), small_page.size());
      new_sprites.push_back(std::make_shared<Sprite>(frame, small_page));
    }
    ChangingPage fresh(small_page, backdrop, false);
    RC_ASSERT(pixels_of(changing, store.sprites_for(frames, small_page)) == pixels_of(fresh, new_sprites));
  }
}

TEST(ChangingPage, PaintsAFrameOnceWhileItsNeighbourChanges) {
  int paintings = 0;
  const auto box = [&] {
    Drawing drawing{.painted = [&](std::chrono::microseconds) { ++paintings; }};
    drawing.add_box({10, 10, 50, 50}, {}, 0.5);
    return drawn_layer(drawing, small_page.size());
  };
  std::vector frames{box(), box()};
  ChangingPage page(small_page, {}, true);
  SpriteStore store;
  const Descriptor file = make_scratch_file();
  Sink sink(file.get());
  for (int record = 0; record < 5; ++record, frames[1] = box())
    page.write(sink, store.sprites_for(frames, small_page));
  EXPECT_EQ(paintings, 1 + 5);
}

}  // namespace
}  // namespace quire
