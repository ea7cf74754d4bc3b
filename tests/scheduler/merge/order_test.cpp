#include "scheduler/merge/order.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <random>

#include "core/base/failure.hpp"
#include "core/system/files.hpp"
#include "scheduler/merge/cost_table.hpp"

namespace quire {
namespace {

using namespace std::chrono_literals;

/// Looks at every record that is left, at every step. `first` outranks `second`.
std::vector<std::uint32_t> order_by_definition(const std::vector<FrameItems>& first,
                                               const std::vector<FrameItems>& second, std::uint32_t records) {
  std::vector<std::uint32_t> order;
  std::vector<bool> taken(records);
  const auto cost = [&](const std::vector<FrameItems>& frames, std::uint32_t record) {
    std::int64_t sum = 0;
    for (const FrameItems& frame : frames) {
      if (order.empty() || frame.item_of[order.back()] != frame.item_of[record])
        sum += frame.costs[frame.item_of[record]];
    }
    return sum;
  };
  while (order.size() < records) {
    std::tuple<std::int64_t, std::int64_t, std::uint32_t> best{INT64_MAX, 0, 0};
    for (std::uint32_t record = 0; record < records; ++record) {
      if (!taken[record]) best = std::min(best, {cost(first, record), cost(second, record), record});
    }
    taken[order.emplace_back(std::get<2>(best))] = true;
  }
  return order;
}

/// Some items are common and some rare, and few costs differ, so that ties abound.
std::vector<FrameItems> random_frames(std::mt19937& random, std::size_t records) {
  std::vector<FrameItems> frames(random() % 4);
  for (FrameItems& frame : frames) {
    frame.costs.resize(std::array{1, 2, 3, 10, 500}.at(random() % 5));
    const auto spread = 1 + random() % 4;
    for (auto& cost : frame.costs) cost = static_cast<std::int64_t>(spread == 1 ? 2 : random() % spread);
    const bool skewed = random() % 2 == 0;
    for (std::size_t record = 0; record < records; ++record) {
      frame.item_of.push_back(
          skewed && random() % 2 == 0 ? 0 : static_cast<std::uint32_t>(random() % frame.costs.size()));
    }
  }
  return frames;
}

RC_GTEST_PROP(MergeOrder, IsExactlyTheGreedyOne, (unsigned seed)) {
  std::mt19937 random(seed);
  const auto records =
      static_cast<std::uint32_t>(random() % 25 == 0 ? 2200 + random() % 800 : random() % 200);
  const auto images = random_frames(random, records);
  auto texts = random_frames(random, records);
  if (seed % 2 == 0) {
    RC_ASSERT(two_stage_order(images, texts, records) == order_by_definition(images, texts, records));
  } else {
    texts.insert(texts.end(), images.begin(), images.end());
    RC_ASSERT(cheapest_order(texts, records) == order_by_definition(texts, {}, records));
  }
}

TEST(CostTable, KeepsTheLatestAndRefusesALaterVersionOrDamage) {
  const ScratchFolder folder;
  const auto file = folder.path() / "costs.json";
  CostTable table = CostTable::load(file);
  for (std::uint64_t key = 0; key <= CostTable::capacity; ++key) table.record(CostTable::Key{key}, 5us);
  table.record(CostTable::Key{0}, 7us);
  table.save(file);
  const CostTable again = CostTable::load(file);
  EXPECT_EQ(again.find(CostTable::Key{0}), 7us);
  EXPECT_FALSE(again.find(CostTable::Key{1}));
  EXPECT_EQ(again.find(CostTable::Key{2}), 5us);

  for (const char* text :
       {R"({"version":2,"microseconds":[]})", R"({"version":1,"microseconds":[[1e20,9]]})"}) {
    WholeFile other(file);
    write_all(other.fd(), text);
    other.commit();
    EXPECT_THROW(CostTable::load(file), Failure) << text;
  }
}

}  // namespace
}  // namespace quire
