#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace quire {

/// A map from the codes in a PDF string to CIDs, or to Unicode (ISO 32000-1 sections 9.7.5 and 9.10.3).
class CharacterMap {
 public:
  /// Returns the text of a predefined CMap that another builds on, or nothing.
  using Lookup = std::function<std::string(const std::string& name)>;

  /// Takes in what it can read of a CMap, and passes over the rest.
  void read(std::string_view text, const Lookup& lookup, int depth = 0);
  /// Takes the next code off `bytes`, which must not be empty, and returns its value if it has one.
  std::optional<std::uint32_t> take(std::string_view& bytes) const;
  /// Of a code that stands for several characters, this gives the first.
  [[nodiscard]] std::optional<std::uint32_t> value_of(std::string_view bytes) const;

 private:
  struct Range {
    std::uint32_t last = 0;
    std::uint32_t first_value = 0;
  };

  void add_range(const std::string& first, const std::string& last, std::uint32_t value);
  void add_section(const std::string& end, const std::vector<std::string>& operands);

  std::vector<std::pair<std::string, std::string>> code_spaces_;
  /// There is a table for each CMap that was read, by the length and the first code of each range. A later
  /// table overrides an earlier one.
  std::vector<std::map<std::pair<std::size_t, std::uint32_t>, Range>> tables_;
};

}  // namespace quire
