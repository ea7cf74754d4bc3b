#include "scheduler/merge/cost_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "core/base/failure.hpp"
#include "core/system/files.hpp"

namespace quire {
namespace {

constexpr int cost_table_version = 1;
constexpr std::size_t largest_cost_table = 8 << 20;
constexpr std::chrono::microseconds highest_measured_cost = std::chrono::minutes(1);

std::uint64_t stored_count(const nlohmann::json& value) {
  if (!value.is_number_unsigned()) throw std::runtime_error("it has a value that is not a whole number");
  return value.get<std::uint64_t>();
}

}  // namespace

// FNV-1a, since the standard library's hash may change between releases.
CostTable::Key CostTable::key_of(std::string_view item) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char byte : item) hash = (hash ^ byte) * 0x100000001b3;
  return Key{hash};
}

CostTable CostTable::load(const std::filesystem::path& file) {
  CostTable table;
  if (!std::filesystem::exists(file)) return table;
  try {
    const auto stored = nlohmann::json::parse(read_file(file, largest_cost_table));
    if (stored_count(stored.at("version")) > cost_table_version)
      throw std::runtime_error("a later Quire wrote it");
    for (const auto& entry : stored.at("microseconds")) {
      table.record(Key{stored_count(entry.at(0))}, std::chrono::microseconds(stored_count(entry.at(1))));
    }
  } catch (const std::exception& error) {
    throw Failure(fmt::format("The cost table {} cannot be read: {}. Delete it to start afresh.",
                              file.string(), error.what()));
  }
  return table;
}

void CostTable::save(const std::filesystem::path& file) const {
  std::map<std::uint64_t, std::pair<std::uint64_t, std::int64_t>> oldest_first;
  for (const auto& [key, entry] : entries_)
    oldest_first[entry.age_rank] = {static_cast<std::uint64_t>(key), entry.cost.count()};
  while (oldest_first.size() > capacity) oldest_first.erase(oldest_first.begin());
  nlohmann::json stored{{"version", cost_table_version}, {"microseconds", nlohmann::json::array()}};
  for (const auto& [rank, entry] : oldest_first) stored["microseconds"].push_back(entry);
  WholeFile whole(file);
  write_all(whole.fd(), stored.dump() + "\n");
  whole.commit_durably();
}

std::optional<std::chrono::microseconds> CostTable::find(Key key) const {
  const auto found = entries_.find(key);
  return found == entries_.end() ? std::nullopt : std::optional(found->second.cost);
}

void CostTable::record(Key key, std::chrono::microseconds cost) {
  entries_[key] = {std::clamp(cost, {}, highest_measured_cost), ++recorded_};
  if (entries_.size() < 4 * capacity) return;
  std::erase_if(entries_,
                [&](const auto& entry) { return entry.second.age_rank + 3 * capacity < recorded_; });
}

}  // namespace quire
