#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace quire {

struct CsvRecord {
  /// As a spreadsheet counts it: from 1, with the header and empty rows.
  int row = 0;
  /// One for each wanted column.
  std::vector<std::string> values;
};

/// Equal for names that differ only in letter case, Unicode form or spacing.
std::string column_key(std::string_view name);

/// The records under the first row that names all `columns`. `text` is UTF-8 with LF line ends, parted by
/// commas, semicolons, tabs or bars. Throws a Failure that names the row and the column of what is wrong.
std::vector<CsvRecord> read_csv(std::string_view text, const std::vector<std::string>& columns);

}  // namespace quire
