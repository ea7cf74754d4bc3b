#include <algorithm>

#include "conf/system/files.hpp"
#include "filters/merge/changing_page.hpp"
#include "filters/merge/record_writer.hpp"
#include "filters/raster/row_codec.hpp"
#include "filters/raster/scanner.hpp"
#include "filters/write/engine_pool.hpp"
#include "filters/write/raster_side.hpp"
#include "overlay/draw/png.hpp"

namespace quire {
namespace {

/// The raster's form of a size. Unlike a sheet's, its width may be the longer side.
Media media_like(Size size) {
  Media media{"", Length::from_points(size.width), Length::from_points(size.height)};
  if (const auto known = find_media(media.width, media.height)) {
    media = *known;
    if (size.landscape()) std::swap(media.width, media.height);
  }
  return media;
}

/// Renders a fixed page, for the only time.
ChangingPage fixed_page(const MergeScene& scene, const Page& page, const Output& output,
                        EnginePool& engines) {
  RasterShape shape = RasterShape::of(output.media, output.resolution, PixelType::of(output.raster_type));
  Side side{.media = output.media, .size = page.size, .layers = page.layers()};
  if (side.layers.empty()) return {shape, nullptr, scene.records.frames.size()};
  const std::vector<Layer> fields = side.take_drawings();
  const RasterPage rendered = engines.collect(engines.render(side));
  shape = rendered.header.shape;
  const auto file = std::make_shared<const Descriptor>(make_scratch_file());
  Sink sink(file->get());
  sink.write(write_page_header(output, Sides::one_sided, {shape, {}}, true));
  write_rows(sink, {shape, &rendered, {}, fields});
  sink.flush();
  const RasterPage whole = *RasterScanner(Language::pwg_raster, file, 0).next();
  return {shape, &whole, scene.records.frames.size()};
}

/// Each page of the template as it was last made.
class RasterRecords : public RecordWriter {
 public:
  explicit RasterRecords(const MergeScene& scene) : scene_(scene) {
    EnginePool engines(scene.ticket, scene.waiter);
    for (const Page& page : scene.pages) {
      Output& output = outputs_.emplace_back(scene.ticket.output);
      output.language = Language::pwg_raster;
      output.media = media_like(page.size);
      if (output.raster_type == RasterType::black_1) output.raster_type = RasterType::sgray_8;
      pages_.push_back(fixed_page(scene, page, output, engines));
    }
  }

  void add(std::uint32_t record) override {
    for (std::size_t frame = 0; frame < scene_.records.frames.size(); ++frame) {
      const FrameValues& values = scene_.records.frames[frame];
      if (last_ && values.item_of[*last_] == values.item_of[record]) continue;
      scene_.draw(frame, values.item_of[record],
                  [&](const Drawing& drawing) { pages_[values.frame->page - 1].set(frame, drawing); });
    }
    write(scene_.sink, pages_);
    last_ = record;
  }

 protected:
  virtual void write(Sink& sink, std::vector<ChangingPage>& pages) {
    for (std::size_t page = 0; page < pages.size(); ++page) {
      sink.write(write_page_header(outputs_[page], Sides::one_sided, {pages[page].shape(), {}},
                                   !last_ && page == 0));
      pages[page].write(sink);
    }
    sink.flush();
  }

 private:
  const MergeScene& scene_;
  std::vector<Output> outputs_;
  std::vector<ChangingPage> pages_;
  std::optional<std::uint32_t> last_;
};

class PngRecord final : public RasterRecords {
 public:
  using RasterRecords::RasterRecords;

 private:
  void write(Sink& sink, std::vector<ChangingPage>& pages) override {
    FlatPng picture;
    for (const ChangingPage& page : pages) picture.width = std::max(picture.width, page.shape().width);
    const std::size_t stride = std::size_t{3} * picture.width;
    for (ChangingPage& page : pages) {
      picture.pixels.resize(stride * (picture.height + page.shape().height), '\xff');
      for (int y = 0; y < page.shape().height; ++y) {
        auto* row = reinterpret_cast<std::uint8_t*>(&picture.pixels[stride * picture.height++]);
        decode_row(page.row(y), page.shape().type, {row, page.shape().row_bytes()});
      }
    }
    sink.write(encode_png(picture));
  }
};

}  // namespace

std::unique_ptr<RecordWriter> write_records_as_raster(const MergeScene& scene) {
  return std::make_unique<RasterRecords>(scene);
}

std::unique_ptr<RecordWriter> write_record_as_png(const MergeScene& scene) {
  return std::make_unique<PngRecord>(scene);
}

}  // namespace quire
