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

/// An address with no company leaves no gap where that line would be.
std::string filled_text(const Frame& frame, const std::function<std::string(std::string_view)>& typed) {
  std::vector<std::string> lines;
  for (const auto& pattern : split(frame.pattern, '\n')) {
    bool has_fields = false;
    std::string line = fill_placeholders(pattern, [&](std::string_view name) {
      has_fields = true;
      return shown_value(typed(name));
    });
    if (frame.keep_empty_lines || !has_fields || !trim(line).empty()) lines.push_back(std::move(line));
  }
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
        const auto typed = [&](std::string_view name) {
          // A column's name may hold a line break, and is then not found on either line.
          const auto place = places.find(name);
          return place == places.end() ? std::string() : record.values[place->second];
        };
        std::string value = values.frame->kind == FrameKind::text
                                ? filled_text(*values.frame, typed)
                                : fill_placeholders(values.frame->pattern, typed);
        const auto [known, is_new] = numbers[index].try_emplace(value, values.items.size());
        if (is_new) values.items.push_back({std::move(value), record.row});
        values.item_of.push_back(known->second);
      }
    }
  }
  return records;
}

}  // namespace quire
