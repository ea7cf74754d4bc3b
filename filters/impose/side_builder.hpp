#pragma once

#include <map>
#include <memory>
#include <vector>

#include "filters/sheet/page.hpp"
#include "overlay/marks/mark_layout.hpp"
#include "scheduler/plan/placement.hpp"
#include "scheduler/plan/sheet_plan.hpp"

namespace quire {

/// A page with all that the break rules have added to it.
struct MarkedPage {
  Page page;
  Paper paper;
  Orientation orientation = Orientation::none;
  /// These are drawn over the page, starting from its bottom left corner.
  std::vector<Page> fragments;
  std::vector<Mark> marks;
  /// This is false for a banner, a blank page and a page of an inserted file.
  bool from_document = false;

  /// Returns whether the page is best placed in a landscape cell.
  [[nodiscard]] bool wants_landscape() const;
};

/// Pages that go onto sheets together: a booklet, a stack to cut, or one loose sheet.
struct Gathering {
  Layout layout;
  Grid grid;
  Paper paper;
  std::vector<MarkedPage> pages;
  bool turn_backs = false;
};

/// Puts pages and their marks into the cells of a side.
class SideBuilder {
 public:
  SideBuilder(const DrawingResources& resources, const Margins& margins)
      : resources_(resources), margins_(margins) {}

  Side build(const Gathering& section, const PlannedSheet& sheet, bool back);

 private:
  struct DrawnMarks {
    std::shared_ptr<const Drawing> drawing;
    Insets taken;
    long last_use = 0;
  };

  DrawnMarks drawn(const std::vector<Mark>& marks, Size area);
  void add_page(Side& side, std::vector<Layer>& on_top, const Gathering& section, const MarkedPage& marked,
                CellFrame frame);

  const DrawingResources& resources_;
  Margins margins_;
  /// Most jobs have the same marks on every page, which are then shaped, and embedded, once.
  std::map<std::tuple<std::vector<Mark>, long, long>, DrawnMarks> recent_;
  long uses_ = 0;
};

}  // namespace quire
