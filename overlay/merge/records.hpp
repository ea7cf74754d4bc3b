#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/policy/merge_template.hpp"

namespace quire {

/// What one frame shows for each record. Records with the same value share an item.
struct FrameValues {
  struct Item {
    std::string value;
    /// This is the CSV row of the first record that has this value.
    int row = 0;
  };

  const Frame* frame = nullptr;
  std::vector<Item> items;
  std::vector<std::uint32_t> item_of;

  /// Says where an item comes from, for messages: its row and column, or the box of a fixed frame.
  [[nodiscard]] std::string origin_of(std::uint32_t item) const;
};

struct MergeRecords {
  std::size_t count = 0;
  /// The frames are in the same order as in the template.
  std::vector<FrameValues> frames;
};

/// Fills the template's frames from the texts of CSV files, which are read one after another.
MergeRecords fill_frames(const MergeTemplate& design, const std::vector<std::string>& csv_texts);

}  // namespace quire
