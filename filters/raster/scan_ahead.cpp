#include "filters/raster/scan_ahead.hpp"

namespace quire {
namespace {

/// A scanned page is an index of a few KB, and its rows should still be in the page cache at its turn.
constexpr std::size_t most_pages_ahead = 16;

}  // namespace

ScanAhead::ScanAhead(RasterScanner scanner)
    : scanner_(std::move(scanner)), thread_([this](const std::stop_token& stop) { scan(stop); }) {}

void ScanAhead::scan(const std::stop_token& stop) {
  std::exception_ptr failure;
  try {
    while (auto page = scanner_.next()) {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, stop, [&] { return pages_.size() < most_pages_ahead; });
      if (stop.stop_requested()) return;
      pages_.push_back(std::move(*page));
      changed_.notify_one();
    }
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  const std::scoped_lock lock(mutex_);
  ended_ = true;
  failure_ = failure;
  changed_.notify_one();
}

std::optional<RasterPage> ScanAhead::next() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return ended_ || !pages_.empty(); });
  if (pages_.empty()) {
    if (failure_) std::rethrow_exception(failure_);
    return std::nullopt;
  }
  RasterPage page = std::move(pages_.front());
  pages_.pop_front();
  changed_.notify_one();
  return page;
}

}  // namespace quire
