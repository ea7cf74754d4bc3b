#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "filters/io/sink.hpp"
#include "filters/io/waiter.hpp"
#include "filters/sheet/page.hpp"
#include "overlay/merge/frame_drawing.hpp"

namespace quire {

/// What each kind of output is made from.
struct MergeScene {
  const Ticket& ticket;
  Waiter& waiter;
  Sink& sink;
  /// The fixed pages of a record.
  const std::vector<Page>& pages;
  const MergeRecords& records;
  const FrameArtist& artist;
  /// Told how long each item took, whenever one is drawn.
  std::function<void(std::size_t frame, std::uint32_t item, std::chrono::microseconds)> measured;

  /// Draws an item, lets `use` paint it, and measures both.
  void draw(std::size_t frame, std::uint32_t item, const std::function<void(Drawing)>& use) const;
};

class RecordWriter {
 public:
  RecordWriter() = default;
  RecordWriter(const RecordWriter&) = delete;
  RecordWriter& operator=(const RecordWriter&) = delete;
  virtual ~RecordWriter() = default;

  virtual void add(std::uint32_t record) = 0;
  virtual void finish() {}
};

std::unique_ptr<RecordWriter> write_records_as_pdf(const MergeScene& scene);
std::unique_ptr<RecordWriter> write_records_as_raster(const MergeScene& scene);
/// One record, with its pages one under another.
std::unique_ptr<RecordWriter> write_record_as_png(const MergeScene& scene);

}  // namespace quire
