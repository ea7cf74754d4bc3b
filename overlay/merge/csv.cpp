#include "overlay/merge/csv.hpp"

#include <fmt/core.h>
#include <glib.h>

#include <algorithm>
#include <memory>
#include <optional>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

using Cells = std::vector<std::string>;

constexpr int most_rows_above_header = 100;
constexpr std::size_t most_columns = 16384;
constexpr std::size_t longest_value = 32767;
/// This is used as the separator when each row holds a single value.
constexpr char no_separator = '\n';

Failure bad_row(int row, const std::string& sentence) {
  return {reason::broken_document, fmt::format("Row {}{}", row, sentence)};
}

class RowScanner {
 public:
  RowScanner(std::string_view text, char separator) : text_(text), ends_{separator, '\n'} {}

  [[nodiscard]] int row() const { return row_; }

  std::optional<Cells> next() {
    if (text_.empty()) return std::nullopt;
    ++row_;
    Cells cells;
    for (char end = 0; end != '\n';) {
      cells.push_back(take_cell(cells.size() + 1));
      if (cells.size() > most_columns)
        throw bad_row(row_, fmt::format(" has more than {} columns.", most_columns));
      end = text_.empty() ? '\n' : text_[0];
      text_.remove_prefix(text_.empty() ? 0 : 1);
    }
    return cells;
  }

 private:
  std::string_view take_bare() {
    const std::string_view bare = text_.substr(0, text_.find_first_of(ends_));
    text_.remove_prefix(bare.size());
    return trim(bare);
  }

  std::string take_cell(std::size_t column) {
    while (text_.starts_with(' ')) text_.remove_prefix(1);
    if (!text_.starts_with('"')) return std::string(take_bare());
    std::string value;
    for (bool first = true; text_.starts_with('"'); first = false) {
      const auto close = text_.find('"', 1);
      if (close == std::string_view::npos)
        throw bad_row(row_, fmt::format(", column {}: a quote is opened and never closed.", column));
      value += text_.substr(first ? 1 : 0, first ? close - 1 : close);
      text_.remove_prefix(close + 1);
    }
    if (!take_bare().empty()) {
      throw bad_row(
          row_,
          fmt::format(", column {}: text follows a closing quote. Double each quote inside a quoted value.",
                      column));
    }
    return value;
  }

  std::string_view text_;
  std::string ends_;
  int row_ = 0;
};

bool is_blank(const std::string& cell) {
  return trim(cell).empty();
}

struct Header {
  char separator = ',';
  int row = 0;
  Cells names;
  std::size_t matches = 0;
};

/// Finds the header, which is the row that names the most wanted columns. Each of the separators is tried.
Header find_header(std::string_view text, std::string_view separators, const std::vector<std::string>& keys) {
  Header best;
  const auto rank = [](const Header& header) {
    return std::tuple(header.row > 0, header.matches, -header.row, header.names.size());
  };
  for (const char separator : separators) {
    RowScanner scanner(text, separator);
    try {
      for (std::optional<Cells> cells; scanner.row() < most_rows_above_header && (cells = scanner.next());) {
        if (std::all_of(cells->begin(), cells->end(), is_blank)) continue;
        Cells found;
        std::transform(cells->begin(), cells->end(), std::back_inserter(found), column_key);
        Header header{separator, scanner.row(), std::move(*cells)};
        for (const auto& key : keys)
          header.matches += std::find(found.begin(), found.end(), key) != found.end() ? 1 : 0;
        if (rank(header) > rank(best)) best = header;
        if (header.matches == keys.size()) break;
      }
    } catch (const Failure&) {
      continue;  // A wrong separator breaks the quoting. A real error is thrown again with the right one.
    }
  }
  return best;
}

std::size_t place_of(const std::string& column, const Header& header) {
  const auto named = [key = column_key(column)](const std::string& name) { return column_key(name) == key; };
  const auto count = std::count_if(header.names.begin(), header.names.end(), named);
  if (count == 0)
    throw bad_row(header.row, fmt::format(", the header, has no column \"{}\". {}", column,
                                          suggestion(column, header.names)));
  if (count > 1)
    throw bad_row(header.row, fmt::format(", the header, has more than one column \"{}\".", column));
  return static_cast<std::size_t>(std::find_if(header.names.begin(), header.names.end(), named) -
                                  header.names.begin());
}

/// Removes the ="007" form, which some exports use to stop Excel from dropping leading zeros.
std::string as_typed(const std::string& cell) {
  const bool formula = cell.size() >= 3 && cell.starts_with("=\"") && cell.find('"', 2) == cell.size() - 1;
  return formula ? cell.substr(2, cell.size() - 3) : cell;
}

}  // namespace

std::string column_key(std::string_view name) {
  using Owned = std::unique_ptr<char, void (*)(void*)>;
  const Owned folded(g_utf8_casefold(clean_text(name, 1000).c_str(), -1), g_free);
  const Owned composed(g_utf8_normalize(folded.get(), -1, G_NORMALIZE_ALL_COMPOSE), g_free);
  auto words = split(composed.get(), ' ');
  std::erase(words, "");
  return join(words, " ");
}

std::vector<CsvRecord> read_csv(std::string_view text, const std::vector<std::string>& columns) {
  // Excel lets a first line such as "sep=;" name the separator.
  const bool declared = text.size() > 5 && ascii_lower(text.substr(0, 4)) == "sep=" && text[5] == '\n';
  const std::string_view separators = declared ? text.substr(4, 1) : ",;\t|";
  text.remove_prefix(declared ? 6 : 0);
  std::vector<std::string> keys;
  std::transform(columns.begin(), columns.end(), std::back_inserter(keys), column_key);
  Header header = find_header(text, separators, keys);
  if (header.row == 0) {
    for (RowScanner scanner(text, separators[0]); scanner.next();) {
    }
    throw Failure(reason::broken_document, "The CSV is empty.");
  }
  // A header with one column reveals no separator, so a comma in a later row is part of the value.
  if (header.names.size() == 1) header.separator = no_separator;
  std::vector<std::size_t> places;
  places.reserve(columns.size());
  for (const auto& column : columns) places.push_back(place_of(column, header));

  std::vector<CsvRecord> records;
  RowScanner scanner(text, header.separator);
  while (const auto cells = scanner.next()) {
    if (scanner.row() <= header.row || std::all_of(cells->begin(), cells->end(), is_blank)) continue;
    if (cells->size() > header.names.size() &&
        !std::all_of(cells->begin() + std::ssize(header.names), cells->end(), is_blank)) {
      throw bad_row(
          scanner.row(),
          fmt::format(
              " has {} values, and the header {} columns. Put quotes around a value that holds \"{}\".",
              cells->size(), header.names.size(), header.separator));
    }
    CsvRecord& record = records.emplace_back(scanner.row());
    for (std::size_t index = 0; index < columns.size(); ++index) {
      if (places[index] >= cells->size())
        throw bad_row(record.row, fmt::format(" ends before the column \"{}\".", columns[index]));
      if ((*cells)[places[index]].size() > longest_value) {
        throw bad_row(record.row, fmt::format(", column \"{}\": the value is longer than {} bytes.",
                                              columns[index], longest_value));
      }
      record.values.push_back(as_typed((*cells)[places[index]]));
    }
  }
  if (records.empty())
    throw Failure(reason::broken_document, "The CSV has a header, and no record under it.");
  return records;
}

}  // namespace quire
