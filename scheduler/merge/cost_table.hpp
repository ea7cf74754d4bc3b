#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>
#include <unordered_map>

namespace quire {

/// What items took to draw in earlier jobs. It holds hashes, and so none of the records' data.
class CostTable {
 public:
  enum class Key : std::uint64_t {};
  /// Past this, the items that were measured longest ago are forgotten.
  static constexpr std::size_t capacity = 20000;

  /// `item` should spell all that bears on the cost: the value, the frame's size, the resolution.
  static Key key_of(std::string_view item);
  /// Empty if there is no file. Throws a Failure if it is damaged or of a later version.
  static CostTable load(const std::filesystem::path& file);
  void save(const std::filesystem::path& file) const;

  [[nodiscard]] std::optional<std::chrono::microseconds> find(Key key) const;
  void record(Key key, std::chrono::microseconds cost);

 private:
  struct Entry {
    std::chrono::microseconds cost;
    std::uint64_t age_rank;
  };

  std::unordered_map<Key, Entry> entries_;
  std::uint64_t recorded_ = 0;
};

}  // namespace quire
