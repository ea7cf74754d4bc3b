#include "core/ticket/report.hpp"
#include "filters/write/sheet_writer.hpp"
#include "filters/write/side_color.hpp"

namespace quire {
namespace {

class SurveyWriter final : public SheetWriter {
 public:
  SurveyWriter(const Ticket& job, Waiter& waiter, SurveyDepth depth)
      : SheetWriter(job), depth_(depth), colors_(job, waiter) {}

  void add(Side side) override {
    count(side);
    const bool looks = depth_ == SurveyDepth::first_color ||
                       (side.from_document && (depth_ == SurveyDepth::each_color ||
                                               (depth_ == SurveyDepth::any_color && !found_color_)));
    const bool colored = looks && colors_.has_color(side);
    const SideKind kind = colored ? SideKind::color : side.from_document ? SideKind::gray : SideKind::free;
    if (kind != run_.kind || side.media.name != run_.media) finish();
    run_ = {kind, side.media.name, run_.sides + 1};
    found_color_ = found_color_ || colored;
  }

  void finish() override {
    if (run_.sides > 0) report_sides(std::exchange(run_, {}));
  }

  [[nodiscard]] bool wants_more() const override {
    return !found_color_ || depth_ != SurveyDepth::first_color;
  }

 private:
  SurveyDepth depth_;
  ColorFinder colors_;
  SideRun run_;
  bool found_color_ = false;
};

}  // namespace

std::unique_ptr<SheetWriter> make_survey_writer(const Ticket& ticket, Waiter& waiter, SurveyDepth depth) {
  return std::make_unique<SurveyWriter>(ticket, waiter, depth);
}

}  // namespace quire
