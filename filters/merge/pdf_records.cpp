#include <map>

#include "filters/merge/record_writer.hpp"
#include "filters/pdf/sheet_file.hpp"

namespace quire {
namespace {

class PdfRecords final : public RecordWriter {
 public:
  explicit PdfRecords(const MergeScene& scene) : scene_(scene), file_(scene.sink, {}) {
    for (const Page& page : scene.pages) fixed_.push_back(page.layers());
  }

  void add(std::uint32_t record) override {
    for (std::size_t page = 0; page < fixed_.size(); ++page) {
      Side side{.size = scene_.pages[page].size, .layers = fixed_[page]};
      std::vector<std::shared_ptr<Drawing>> drawings;
      std::shared_ptr<Drawing> loose;
      for (std::size_t frame = 0; frame < scene_.records.frames.size(); ++frame) {
        const FrameValues& values = scene_.records.frames[frame];
        if (values.frame->page != static_cast<int>(page) + 1) continue;
        const std::uint32_t item = values.item_of[record];
        if (values.frame->kind == FrameKind::image || values.items.size() == 1) {
          drawings.push_back(shared(frame, item));
          loose.reset();
          continue;
        }
        if (!loose) loose = drawings.emplace_back(std::make_shared<Drawing>());
        scene_.draw(frame, item, [&](const Drawing& drawing) { loose->add_drawing(drawing, {}); });
      }
      for (const auto& drawing : drawings) side.layers.push_back({drawing, {}, Rect::of(side.size)});
      file_.add(side);
      // From now on the file knows a drawing by its address, so its pixels need not be kept.
      for (const auto& drawing : drawings) drawing->figures = {};
    }
  }

  void finish() override { file_.finish(); }

 private:
  std::shared_ptr<Drawing> shared(std::size_t frame, std::uint32_t item) {
    auto& kept = shared_[{frame, item}];
    if (!kept)
      scene_.draw(frame, item,
                  [&](Drawing drawing) { kept = std::make_shared<Drawing>(std::move(drawing)); });
    return kept;
  }

  const MergeScene& scene_;
  SheetFile file_;
  std::vector<std::vector<Layer>> fixed_;
  std::map<std::pair<std::size_t, std::uint32_t>, std::shared_ptr<Drawing>> shared_;
};

}  // namespace

std::unique_ptr<RecordWriter> write_records_as_pdf(const MergeScene& scene) {
  return std::make_unique<PdfRecords>(scene);
}

}  // namespace quire
