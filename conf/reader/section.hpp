#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/keywords.hpp"

namespace quire {

/// One table of a TOML file, read as typed values. A getter gives nothing for an absent key, and throws a
/// Failure of the form "FILE:LINE: sentence" for a bad value. Keys and keywords may be in any letter case.
class Section {
 public:
  /// Reads a file of at most 1 MiB, in any encoding that `decode_text` knows, and returns its top-level
  /// table.
  static Section load(const std::filesystem::path& file);
  static Section parse(std::string_view bytes, const std::filesystem::path& file);

  /// Fails on the first key that is not among `known`, and suggests the nearest.
  void allow_only(const std::vector<std::string>& known) const;
  [[nodiscard]] bool has(std::string_view key) const;
  [[nodiscard]] bool is_flag(std::string_view key) const;
  /// Returns the keys as the file spells them, in the file's order.
  [[nodiscard]] std::vector<std::string> keys() const;

  [[nodiscard]] std::optional<std::string> text(std::string_view key) const;
  [[nodiscard]] std::optional<bool> flag(std::string_view key) const;
  [[nodiscard]] std::optional<int> integer(std::string_view key, int least, int most) const;
  [[nodiscard]] std::optional<double> number(std::string_view key, double least, double most) const;
  /// Reads a number of seconds, or text such as "90s", "15m", "8h" or "30d".
  [[nodiscard]] std::optional<std::chrono::seconds> duration(std::string_view key) const;
  /// Reads a number of bytes, or text such as "64KiB", "500MB" or "2GiB".
  [[nodiscard]] std::optional<std::uint64_t> bytes(std::string_view key) const;
  /// Returns an absolute path. A relative path in the file starts at the file's folder.
  [[nodiscard]] std::optional<std::filesystem::path> path(std::string_view key) const;
  [[nodiscard]] std::optional<std::filesystem::path> existing_file(std::string_view key) const;
  /// Reads a list, or a single value as a list of one. Numbers are returned as text.
  [[nodiscard]] std::optional<std::vector<std::string>> texts(std::string_view key) const;
  [[nodiscard]] std::optional<std::vector<double>> numbers(std::string_view key) const;

  template <Spelled Enum>
  [[nodiscard]] std::optional<Enum> choice(std::string_view key) const {
    const auto word = text(key);
    if (!word) return std::nullopt;
    return from_keyword<Enum>(one_of(key, *word, all_keywords<Enum>()));
  }

  template <Spelled Enum>
  [[nodiscard]] std::optional<std::vector<Enum>> choices(std::string_view key) const {
    const auto words = texts(key);
    if (!words) return std::nullopt;
    std::vector<Enum> values;
    for (const auto& word : *words)
      values.push_back(*from_keyword<Enum>(one_of(key, word, all_keywords<Enum>())));
    return values;
  }

  /// Returns the member of `allowed` that matches `word`, or fails at the line of `key`.
  [[nodiscard]] std::string one_of(std::string_view key, std::string_view word,
                                   const std::vector<std::string>& allowed) const;

  /// Returns the table `[key]`, or an empty section if there is none.
  [[nodiscard]] Section table(std::string_view key) const;
  /// Returns each table of the array `[[key]]`.
  [[nodiscard]] std::vector<Section> tables(std::string_view key) const;

  /// Makes `relative` absolute, starting from the file's folder.
  [[nodiscard]] std::filesystem::path resolve(const std::filesystem::path& relative) const;
  /// Throws a Failure for the line of `key`, or for this section's heading if it has no such key.
  [[noreturn]] void fail(std::string_view key, const std::string& sentence) const;

 private:
  struct Table;
  explicit Section(std::shared_ptr<const Table> table) : table_(std::move(table)) {}

  std::shared_ptr<const Table> table_;
};

/// Keeps `setting` at its default unless the file gives a value.
template <class Setting, class Value>
void assign(Setting& setting, std::optional<Value> given) {
  if (given) setting = std::move(*given);
}

}  // namespace quire
