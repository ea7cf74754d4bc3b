#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace quire {

/// A block of one of cupsd's conf files, such as `<Printer NAME>`. The lines outside any block make one
/// without a kind.
struct CupsBlock {
  /// This and the directives' names are in lower case.
  std::string kind;
  std::string name;
  std::vector<std::pair<std::string, std::string>> directives;

  /// The value of the last directive of that name, or an empty string.
  [[nodiscard]] std::string value(std::string_view directive) const;
  [[nodiscard]] std::vector<std::string> values(std::string_view directive) const;
};

/// The first block is the one without a kind. A block within another is part of that. Throws a Failure that
/// names the line.
std::vector<CupsBlock> parse_cups_conf(std::string_view bytes);

/// A file that does not exist has only the first block.
std::vector<CupsBlock> read_cups_conf(const std::filesystem::path& file);

}  // namespace quire
