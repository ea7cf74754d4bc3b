#include "overlay/merge/records.hpp"

#include <fmt/core.h>

#include <map>
#include <unordered_map>

#include "core/base/text.hpp"
#include "core/policy/placeholders.hpp"
#include "overlay/draw/typesetter.hpp"
#include "overlay/merge/csv.hpp"

namespace quire {
namespace {

/// Removes the control characters from a value, except for line breaks.
std::string shown_value(const std::string& value) {
  auto lines = split(value, '\n');
  for (auto& line : lines)
    line = isolate_direction(clean_text(join(split(line, '\t'), " "), 2 * line.size()));
  return join(lines, "\n");
}

}  // namespace

std::string FrameValues::origin_of(std::uint32_t item) const {
  const auto columns = placeholders_in(frame->pattern);
  if (columns.empty()) return fmt::format("The fixed frame \"{}\"", clean_text(frame->pattern, 40));
  return fmt::format("Row {}, column \"{}\"", items[item].row, join(columns, "\", \""));
}

MergeRecords fill_frames(const MergeTemplate& design, const std::vector<std::string>& csv_texts) {
  std::vector<std::string> columns;
  std::map<std::string, std::size_t, std::less<>> places;
  MergeRecords records;
  for (const Frame& frame : design.frames) {
    records.frames.push_back({&frame});
    for (const auto& name : placeholders_in(frame.pattern)) {
      if (places.emplace(name, columns.size()).second) columns.push_back(name);
    }
  }
  std::vector<std::unordered_map<std::string, std::uint32_t>> numbers(design.frames.size());
  for (const auto& text : csv_texts) {
    for (const CsvRecord& record : read_csv(text, columns)) {
      ++records.count;
      for (std::size_t index = 0; index < design.frames.size(); ++index) {
        FrameValues& values = records.frames[index];
        std::string value = fill_placeholders(values.frame->pattern, [&](std::string_view name) {
          const std::string& typed = record.values[places.find(name)->second];
          return values.frame->kind == FrameKind::text ? shown_value(typed) : typed;
        });
        const auto [known, is_new] = numbers[index].try_emplace(value, values.items.size());
        if (is_new) values.items.push_back({std::move(value), record.row});
        values.item_of.push_back(known->second);
      }
    }
  }
  return records;
}

}  // namespace quire
