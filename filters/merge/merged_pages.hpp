#pragma once

#include <chrono>

#include "filters/io/waiter.hpp"
#include "filters/merge/sources.hpp"
#include "overlay/merge/frame_drawing.hpp"

namespace quire {

/// A merge as pages. What records share, they share by address: the fixed part, and the drawing of each
/// value. By that the PDF writer stores a thing once, and the raster writer renders it once.
class MergedPages : public std::enable_shared_from_this<MergedPages> {
 public:
  /// Told the processor time of an item whenever it is drawn, and again once raster has been painted of it.
  using Measured = std::function<void(const FrameValues&, std::uint32_t item, std::chrono::microseconds)>;

  MergedPages(const Ticket& ticket, std::vector<Descriptor> csv_files, const Typesetter& typesetter,
              Measured measured = {});

  [[nodiscard]] const MergeRecords& records() const { return records_; }
  [[nodiscard]] std::size_t pages_each() const { return fixed_.size(); }

  /// Throws the Failure that drawing some page would. Without `decode`, it only sees that pictures are there.
  void check(Waiter& waiter, bool decode) const;
  /// Both count from 0. The page needs this to be owned by a shared pointer.
  Page page(std::uint32_t record, std::size_t index);

 private:
  [[nodiscard]] std::shared_ptr<Drawing> draw(const FrameValues& values, std::uint32_t item) const;
  std::shared_ptr<const Drawing> shared_drawing(const FrameValues& values, std::uint32_t item);
  std::vector<Layer> layers_of(std::uint32_t record, std::size_t index);

  const Ticket& ticket_;
  bool raster_;
  MergeRecords records_;
  std::vector<Page> fixed_;
  std::vector<std::vector<Layer>> fixed_layers_;
  FrameArtist artist_;
  Measured measured_;
  using Item = std::pair<const FrameValues*, std::uint32_t>;
  std::map<Item, std::shared_ptr<Drawing>> drawings_;
  /// Those that still have their figures.
  std::vector<Item> whole_;
};

}  // namespace quire
