#include "daemon/import/cups_conf.hpp"

#include <fmt/core.h>
#include "core/base/encoding.hpp"
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/files.hpp"

namespace quire {
namespace {

constexpr std::size_t largest_cups_conf = 16 << 20;
constexpr std::size_t most_cups_blocks = 5000;

/// A number sign starts a comment, unless a backslash comes before it.
std::string without_comment(std::string line) {
  for (std::size_t at = line.find('#'); at != std::string::npos; at = line.find('#', at)) {
    if (at == 0 || line[at - 1] != '\\') return line.substr(0, at);
    line.erase(at - 1, 1);
  }
  return line;
}

std::pair<std::string, std::string> name_and_value(std::string_view line) {
  const std::size_t end = std::min(line.find_first_of(" \t"), line.size());
  return {ascii_lower(line.substr(0, end)), std::string(trim(line.substr(end)))};
}

}  // namespace

std::vector<std::string> CupsBlock::values(std::string_view directive) const {
  std::vector<std::string> found;
  for (const auto& [each, text] : directives) {
    if (each == directive) found.push_back(text);
  }
  return found;
}

std::string CupsBlock::value(std::string_view directive) const {
  const auto found = values(directive);
  return found.empty() ? "" : found.back();
}

std::vector<CupsBlock> parse_cups_conf(std::string_view bytes) {
  constexpr std::size_t longest_line = 16 << 10;
  std::vector<CupsBlock> blocks(1);
  int depth = 0;
  int number = 0;
  const auto fail = [&](std::string_view sentence) {
    throw Failure(fmt::format("line {}: {}", number, sentence));
  };
  for (const auto& whole : split(decode_text(bytes), '\n')) {
    ++number;
    if (whole.size() > longest_line) fail("It is longer than 16 KiB.");
    const std::string line(trim(without_comment(whole)));
    if (line.starts_with("</")) {
      if (--depth < 0) fail("It ends a block that has not begun.");
    } else if (line.starts_with('<')) {
      if (!line.ends_with('>')) fail("The closing > is missing.");
      auto [kind, name] = name_and_value(std::string_view(line).substr(1, line.size() - 2));
      if (depth > 0 && (kind.ends_with("printer") || kind.ends_with("class")))
        fail("The block before this one has no end.");
      if (depth++ == 0) blocks.push_back({std::move(kind), std::move(name)});
      if (blocks.size() > most_cups_blocks)
        fail(fmt::format("There are more than {} blocks.", most_cups_blocks));
    } else if (!line.empty()) {
      (depth == 0 ? blocks.front() : blocks.back()).directives.push_back(name_and_value(line));
    }
  }
  if (depth > 0) fail("The last block has no end, so the file may have been cut short.");
  return blocks;
}

std::vector<CupsBlock> read_cups_conf(const std::filesystem::path& file) {
  std::error_code error;
  if (!std::filesystem::exists(file, error) && !error) return {{}};
  const std::string bytes = read_file(file, largest_cups_conf);
  try {
    return parse_cups_conf(bytes);
  } catch (const Failure& failure) {
    throw Failure(fmt::format("{}: {}", file.string(), failure.what()));
  }
}

}  // namespace quire
