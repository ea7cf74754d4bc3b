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
    /// Of the first record that has it.
    int row = 0;
  };

  const Frame* frame = nullptr;
  std::vector<Item> items;
  std::vector<std::uint32_t> item_of;

  /// "Row 7, column "name"", or for a fixed frame its box.
  [[nodiscard]] std::string origin_of(std::uint32_t item) const;
};

struct MergeRecords {
  std::size_t count = 0;
  /// In the template's order.
  std::vector<FrameValues> frames;
};

/// Fills the template's frames from CSV files' texts, which follow on from each other.
MergeRecords fill_frames(const MergeTemplate& design, const std::vector<std::string>& csv_texts);

}  // namespace quire
