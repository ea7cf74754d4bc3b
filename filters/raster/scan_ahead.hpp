#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "filters/raster/scanner.hpp"

namespace quire {

/// Scans a raster file on a thread of its own, so that finding the next pages' rows overlaps with sending.
class ScanAhead {
 public:
  explicit ScanAhead(RasterScanner scanner);

  /// As RasterScanner's. A failure is thrown in its turn, after the pages before it.
  std::optional<RasterPage> next();

 private:
  void scan(const std::stop_token& stop);

  RasterScanner scanner_;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::deque<RasterPage> pages_;
  bool ended_ = false;
  std::exception_ptr failure_;
  std::jthread thread_;
};

}  // namespace quire
