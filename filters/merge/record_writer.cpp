#include "filters/merge/record_writer.hpp"

#include <ctime>

namespace quire {
namespace {

/// Unlike the wall clock, it does not count what else the machine is doing.
std::chrono::nanoseconds processor_time() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return std::chrono::seconds(now.tv_sec) + std::chrono::nanoseconds(now.tv_nsec);
}

}  // namespace

void MergeScene::draw(std::size_t frame, std::uint32_t item, const std::function<void(Drawing)>& use) const {
  const auto start = processor_time();
  use(artist.draw(records.frames[frame], item));
  measured(frame, item, std::chrono::duration_cast<std::chrono::microseconds>(processor_time() - start));
}

}  // namespace quire
