#include "conf/reader/section.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/encoding.hpp"
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/files.hpp"

namespace quire {
namespace {

constexpr std::size_t largest_file = 1 << 20;
constexpr std::size_t most_dots_in_a_line = 1000;

struct Source {
  std::filesystem::path file;
  toml::table root;
  toml::table empty;
};

using Units = std::map<std::string, std::uint64_t>;

std::optional<std::uint64_t> quantity(const toml::node& node, const Units& units) {
  const std::string text =
      node.is_integer() ? std::to_string(**node.as_integer()) : node.value_or(std::string{});
  const auto digits = std::min(text.find_first_not_of("0123456789"), text.size());
  const auto count = parse_integer(text.substr(0, digits));
  const auto unit = units.find(ascii_lower(trim(std::string_view(text).substr(digits))));
  if (!count || unit == units.end() || static_cast<std::uint64_t>(*count) > (1ULL << 50) / unit->second)
    return {};
  return static_cast<std::uint64_t>(*count) * unit->second;
}

std::string syntax_hint(std::string_view line) {
  const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
  if (has("\u201c") || has("\u201d") || has("\u2018"))
    return " Use straight quotes (\") instead of curly ones.";
  if (has("\u00a0")) return " Replace the no-break space with a plain one.";
  if (has("\\")) return " Put text that has a backslash in single quotes.";
  if (has("True") || has("TRUE") || has("False") || has("FALSE"))
    return " Write true and false in lower case.";
  if (has("=") && !has("\"") && !has("'")) return " Text needs quotes, as in key = \"text\".";
  return "";
}

}  // namespace

struct Section::Table {
  std::shared_ptr<const Source> source;
  const toml::table& table;
  std::string heading;

  [[nodiscard]] const toml::node* find(std::string_view key) const {
    if (const auto* exact = table.get(key)) return exact;
    for (const auto& [name, node] : table) {
      if (ascii_lower(name.str()) == key) return &node;
    }
    return nullptr;
  }

  [[nodiscard]] Section child(const toml::table& inner, std::string_view key) const {
    return Section(std::make_shared<Table>(
        Table{source, inner, heading.empty() ? std::string(key) : fmt::format("{}.{}", heading, key)}));
  }
};

Section Section::load(const std::filesystem::path& file) {
  return parse(read_file(file, largest_file), file);
}

Section Section::parse(std::string_view bytes, const std::filesystem::path& file) {
  auto source = std::make_shared<Source>();
  source->file = file;
  std::string text;
  try {
    text = decode_text(bytes);
  } catch (const Failure& failure) {
    throw Failure(fmt::format("{}: {}", file.string(), failure.what()));
  }
  const auto lines = split(text, '\n');
  for (std::size_t index = 0; index < lines.size(); ++index) {
    // toml++ recurses once for each part of a dotted key, so too many dots would overflow the stack.
    if (static_cast<std::size_t>(std::count(lines[index].begin(), lines[index].end(), '.')) >
        most_dots_in_a_line) {
      throw Failure(fmt::format("{}:{}: The line has more than {} dots. Split it.", file.string(), index + 1,
                                most_dots_in_a_line));
    }
  }
  try {
    source->root = toml::parse(text);
  } catch (const toml::parse_error& error) {
    const std::size_t line = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
    throw Failure(fmt::format("{}:{}: {} (column {}).{}", file.string(), line,
                              clean_text(error.description()), error.source().begin.column,
                              syntax_hint(lines[line - 1])));
  }
  return Section(std::make_shared<Table>(Table{source, source->root, ""}));
}

void Section::fail(std::string_view key, const std::string& sentence) const {
  const toml::node* node = table_->find(key);
  const auto line = (node != nullptr ? *node : table_->table).source().begin.line;
  throw Failure(fmt::format("{}:{}: {}", table_->source->file.string(), std::max(line, 1U),
                            clean_text(sentence, 2000)));
}

void Section::allow_only(const std::vector<std::string>& known) const {
  std::vector<std::string> seen;
  for (const auto& key : keys()) {
    const std::string lower = ascii_lower(key);
    if (std::find(known.begin(), known.end(), lower) == known.end()) {
      const std::string place = table_->heading.empty() ? "" : " in [" + table_->heading + "]";
      fail(key, fmt::format("Unknown key \"{}\"{}. {}", key, place, suggestion(key, known)));
    }
    if (std::find(seen.begin(), seen.end(), lower) != seen.end()) {
      fail(key, fmt::format("\"{}\" is set twice, in different letter cases.", lower));
    }
    seen.push_back(lower);
  }
}

bool Section::has(std::string_view key) const {
  return table_->find(key) != nullptr;
}

std::vector<std::string> Section::keys() const {
  std::multimap<toml::source_position, std::string> by_position;
  for (const auto& [name, node] : table_->table) by_position.emplace(node.source().begin, name.str());
  std::vector<std::string> names;
  names.reserve(by_position.size());
  for (const auto& entry : by_position) names.push_back(entry.second);
  return names;
}

std::optional<std::string> Section::text(std::string_view key) const {
  const auto* node = table_->find(key);
  if (node == nullptr) return std::nullopt;
  if (!node->is_string()) fail(key, fmt::format("\"{}\" must be text in quotes.", key));
  if ((**node->as_string()).find('\0') != std::string::npos) fail(key, "Text cannot hold a zero byte.");
  return **node->as_string();
}

std::optional<bool> Section::flag(std::string_view key) const {
  const auto* node = table_->find(key);
  if (node == nullptr) return std::nullopt;
  if (!node->is_boolean()) fail(key, fmt::format("\"{}\" must be true or false, without quotes.", key));
  return **node->as_boolean();
}

std::optional<int> Section::integer(std::string_view key, int least, int most) const {
  const auto* node = table_->find(key);
  if (node == nullptr) return std::nullopt;
  if (!node->is_integer() || **node->as_integer() < least || **node->as_integer() > most) {
    fail(key, fmt::format("\"{}\" must be a whole number from {} to {}, without quotes.", key, least, most));
  }
  return static_cast<int>(**node->as_integer());
}

std::optional<double> Section::number(std::string_view key, double least, double most) const {
  const auto* node = table_->find(key);
  if (node == nullptr) return std::nullopt;
  const auto value = node->is_number() ? node->value<double>() : std::nullopt;
  if (!value || std::isnan(*value) || *value < least || *value > most) {
    fail(key, fmt::format("\"{}\" must be a number from {} to {}, without quotes.", key, least, most));
  }
  return value;
}

std::optional<std::chrono::seconds> Section::duration(std::string_view key) const {
  const auto* node = table_->find(key);
  if (node == nullptr) return std::nullopt;
  const auto seconds =
      quantity(*node, {{"", 1}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}});
  if (!seconds || *seconds > 36500ULL * 86400) {
    fail(key, fmt::format(R"("{}" must be a time such as "90s", "15m", "8h" or "30d".)", key));
  }
  return std::chrono::seconds(*seconds);
}

std::optional<std::uint64_t> Section::bytes(std::string_view key) const {
  const auto* node = table_->find(key);
  if (node == nullptr) return std::nullopt;
  const auto size = quantity(*node, {{"", 1},
                                     {"b", 1},
                                     {"kb", 1000},
                                     {"mb", 1000000},
                                     {"gb", 1000000000},
                                     {"kib", 1 << 10},
                                     {"mib", 1 << 20},
                                     {"gib", 1 << 30}});
  if (!size) fail(key, fmt::format(R"("{}" must be a size such as "64KiB", "500MB" or "2GiB".)", key));
  return size;
}

std::filesystem::path Section::resolve(const std::filesystem::path& relative) const {
  return (std::filesystem::absolute(table_->source->file).parent_path() / relative).lexically_normal();
}

std::optional<std::filesystem::path> Section::path(std::string_view key) const {
  const auto given = text(key);
  if (!given) return std::nullopt;
  if (given->empty()) fail(key, fmt::format("\"{}\" needs a path.", key));
  return resolve(*given);
}

std::optional<std::filesystem::path> Section::existing_file(std::string_view key) const {
  auto file = path(key);
  std::error_code ignored;
  if (file && !std::filesystem::is_regular_file(*file, ignored)) {
    fail(key, fmt::format("There is no file {}.", file->string()));
  }
  return file;
}

bool Section::is_flag(std::string_view key) const {
  const auto* node = table_->find(key);
  return node != nullptr && node->is_boolean();
}

std::optional<std::vector<std::string>> Section::texts(std::string_view key) const {
  const auto* node = table_->find(key);
  if (node == nullptr) return std::nullopt;
  std::vector<std::string> values;
  const auto add = [&](const toml::node& item) {
    if (!item.is_string() && !item.is_number())
      fail(key, fmt::format(R"("{}" must be a list such as ["a", "b"].)", key));
    values.push_back(item.is_string() ? **item.as_string() : fmt::format("{}", item.value_or(0.0)));
  };
  if (const auto* list = node->as_array()) {
    for (const auto& item : *list) add(item);
  } else {
    add(*node);
  }
  return values;
}

std::optional<std::vector<double>> Section::numbers(std::string_view key) const {
  const auto* node = table_->find(key);
  if (node == nullptr) return std::nullopt;
  std::vector<double> values;
  const auto add = [&](const toml::node& item) {
    values.push_back(item.value_or(0.0));
    if (!item.is_number() || !(std::abs(values.back()) < 1e9)) {
      fail(key, fmt::format("\"{}\" must be a number or a list of numbers.", key));
    }
  };
  if (const auto* list = node->as_array()) {
    for (const auto& item : *list) add(item);
  } else {
    add(*node);
  }
  return values;
}

std::string Section::one_of(std::string_view key, std::string_view word,
                            const std::vector<std::string>& allowed) const {
  if (std::find(allowed.begin(), allowed.end(), word) != allowed.end()) return std::string(word);
  for (const auto& candidate : allowed) {
    if (ascii_lower(candidate) == ascii_lower(trim(word))) return candidate;
  }
  fail(key, fmt::format(R"("{}" cannot be "{}". {})", key, word, suggestion(word, allowed)));
}

Section Section::table(std::string_view key) const {
  const auto* node = table_->find(key);
  if (node == nullptr) return table_->child(table_->source->empty, key);
  if (!node->is_table()) {
    fail(key, fmt::format("\"{}\" must be a section, as in [{}{}{}].", key, table_->heading,
                          table_->heading.empty() ? "" : ".", key));
  }
  return table_->child(*node->as_table(), key);
}

std::vector<Section> Section::tables(std::string_view key) const {
  const auto* node = table_->find(key);
  if (node == nullptr) return {};
  if (!node->is_array_of_tables())
    fail(key, fmt::format("The heading of \"{}\" needs double brackets: [[...]].", key));
  std::vector<Section> sections;
  for (const auto& item : *node->as_array()) sections.push_back(table_->child(*item.as_table(), key));
  return sections;
}

}  // namespace quire
