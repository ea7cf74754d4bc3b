#pragma once

#include <chrono>

#include "filters/io/waiter.hpp"
#include "filters/merge/sources.hpp"
#include "overlay/merge/frame_drawing.hpp"

namespace quire {

/// Presents a merge as pages. Records refer to the same objects for the fixed part and for the drawing of
/// each repeated value. This lets the PDF writer store each of them once, and the raster writer render it
/// once.
class MergedPages : public std::enable_shared_from_this<MergedPages> {
 public:
  /// This is called with an item's processor time whenever the item is drawn, and again when it has been
  /// rasterised.
  using Measured = std::function<void(const FrameValues&, std::uint32_t item, std::chrono::microseconds)>;

  MergedPages(const Ticket& ticket, std::vector<Descriptor> csv_files, const Typesetter& typesetter,
              Measured measured = {});

  [[nodiscard]] const MergeRecords& records() const { return records_; }
  [[nodiscard]] std::size_t pages_each() const { return fixed_.size(); }

  /// Throws the Failure that drawing any of the pages would throw. If `decode` is false, pictures are only
  /// checked for existence.
  void check(Waiter& waiter, bool decode) const;
  /// Sets the records to print, counted from 0. Until this is called, all print in the CSV's order.
  void set_order(std::vector<std::uint32_t> order) { order_ = std::move(order); }
  [[nodiscard]] std::size_t page_count() const;
  /// `number` counts from 0. This object must be owned by a shared pointer, because the page keeps it alive.
  Page page(std::size_t number);

 private:
  [[nodiscard]] std::shared_ptr<Drawing> draw(const FrameValues& values, std::uint32_t item) const;
  std::shared_ptr<const Drawing> shared_drawing(const FrameValues& values, std::uint32_t item);
  std::vector<Layer> layers_of(std::uint32_t record, std::size_t index);
  std::vector<Layer> labels_of(std::size_t sheet, std::size_t index);

  const Ticket& ticket_;
  bool raster_;
  MergeRecords records_;
  std::vector<std::uint32_t> order_;
  std::vector<Page> fixed_;
  std::vector<std::vector<Layer>> fixed_layers_;
  FrameRenderer renderer_;
  Measured measured_;
  using Item = std::pair<const FrameValues*, std::uint32_t>;
  std::map<Item, std::shared_ptr<Drawing>> drawings_;
  /// These are the items whose drawings have not been emptied yet.
  std::vector<Item> whole_;
};

}  // namespace quire
