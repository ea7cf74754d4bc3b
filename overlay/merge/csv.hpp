#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace quire {

struct CsvRecord {
  /// Rows are numbered as in a spreadsheet: from 1, counting the header and empty rows.
  int row = 0;
  /// There is one value for each wanted column.
  std::vector<std::string> values;
};

/// Returns a key that is equal for column names that differ only in letter case, Unicode form or spacing.
std::string column_key(std::string_view name);

/// Returns the records under the first row that names all `columns`. `text` is UTF-8 with LF line ends, and
/// its values are separated by commas, semicolons, tabs or bars. Throws a Failure that names the row and the
/// column of what is wrong.
std::vector<CsvRecord> read_csv(std::string_view text, const std::vector<std::string>& columns);

}  // namespace quire
