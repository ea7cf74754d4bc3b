#include "conf/settings/template_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "conf/settings/label_sheet.hpp"
#include "conf/settings/values.hpp"
#include "core/base/text.hpp"
#include "core/policy/placeholders.hpp"

namespace quire {
namespace {

constexpr std::size_t most_frames = 200;
constexpr double highest_cost = 60000;

Rect read_box(const Section& section) {
  const auto box = section.numbers("box").value_or(std::vector<double>{});
  if (box.size() != 4 || box[2] < 1 || box[3] < 1 ||
      std::any_of(box.begin(), box.end(), [](double value) { return std::abs(value) > 2000; })) {
    section.fail("box",
                 "A frame needs box = [x, y, width, height], in millimetres from the top left, at least 1 mm "
                 "each way.");
  }
  return Matrix::scale(points_per_millimetre, points_per_millimetre)
      .apply(Rect{box[0], box[1], box[2], box[3]});
}

Frame read_frame(const Section& section, const Section& costs) {
  section.allow_only({"text", "image", "qr", "code128", "ean13", "box", "page", "font", "size", "min_size",
                      "wrap", "color", "align", "valign", "opacity", "background", "cost", "keep_empty_lines",
                      "caption"});
  auto kinds = all_keywords<FrameKind>();
  std::erase_if(kinds, [&](const std::string& each) { return !section.has(each); });
  if (kinds.size() != 1)
    section.fail("text", "A frame has exactly one of text, image, qr, code128 and ean13.");
  Frame frame{*from_keyword<FrameKind>(kinds.front())};
  const std::string_view kind = keyword(frame.kind);
  frame.pattern = *section.text(kind);
  if (frame.kind == FrameKind::image && placeholders_in(frame.pattern).empty())
    frame.pattern = section.existing_file(kind)->string();
  assign(frame.page, section.integer("page", 1, 1000));
  frame.box = read_box(section);
  frame.style = read_text_style(section, frame.style);
  frame.least_size = section.number("min_size", 2, frame.style.size)
                         .value_or(std::min(frame.style.size, std::max(4.0, frame.style.size / 2)));
  assign(frame.wrap, section.flag("wrap"));
  assign(frame.keep_empty_lines, section.flag("keep_empty_lines"));
  assign(frame.caption, section.flag("caption"));
  const bool text = frame.kind == FrameKind::text;
  frame.align = section.choice<Align>("align").value_or(text ? Align::left : Align::center);
  frame.vertical_align =
      section.choice<VerticalAlign>("valign").value_or(text ? VerticalAlign::top : VerticalAlign::middle);
  assign(frame.opacity, section.number("opacity", 0, 1));
  frame.background = read_color(section, "background");
  frame.default_cost = costs.number(kind, 0, highest_cost)
                           .value_or(text                             ? 1
                                     : frame.kind == FrameKind::image ? 20
                                                                      : 2);
  assign(frame.default_cost, section.number("cost", 0, highest_cost));
  return frame;
}

Size read_page_size(const Section& root) {
  if (root.has("background") && root.has("size"))
    root.fail("size", "The background gives the page size. Remove \"size\".");
  const auto size = root.numbers("size").value_or(std::vector<double>{210, 297});
  if (size.size() != 2 || std::min(size[0], size[1]) < 10 || std::max(size[0], size[1]) > 2000) {
    root.fail("size", "\"size\" is [width, height], each from 10 to 2000 mm.");
  }
  return {size[0] * points_per_millimetre, size[1] * points_per_millimetre};
}

}  // namespace

MergeTemplate load_template(const std::filesystem::path& file) {
  const Section root = Section::load(file);
  root.allow_only({"background", "size", "frame", "encoding", "costs", "cost_table", "sheet"});
  MergeTemplate result{.file = file, .size = read_page_size(root)};
  assign(result.background, root.existing_file("background"));
  result.image_folder = (root.resolve(".") / "").parent_path();
  result.encoding = read_encoding(root, "encoding");
  assign(result.cost_table, root.path("cost_table"));

  if (root.has("sheet")) read_label_sheet(root.table("sheet"), root.has("size"), result);

  const Section costs = root.table("costs");
  costs.allow_only({"text", "image", "qr", "code128", "ean13", "items"});
  const Section items = costs.table("items");
  for (const auto& item : items.keys()) result.item_costs[item] = *items.number(item, 0, highest_cost);
  for (const Section& frame : root.tables("frame")) result.frames.push_back(read_frame(frame, costs));
  if (result.frames.empty() || result.frames.size() > most_frames) {
    root.fail("frame", fmt::format("A template has from 1 to {} [[frame]] sections.", most_frames));
  }
  return result;
}

}  // namespace quire
