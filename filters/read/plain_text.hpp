#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace quire {

/// Converts a text document to UTF-8. If `legacy` names no code page, one is guessed from the text's
/// statistics, with a warning that names it. Throws a Failure if none fits.
std::string decode_document_text(std::string_view bytes, const std::optional<std::string>& legacy);

/// Returns a line as a terminal would show it: tabs are expanded, overstrikes are resolved, and escape
/// sequences and other control characters are dropped.
std::string printable_line(std::string_view line);

/// Returns the columns that a terminal gives a character: 2 if it is wide, 0 if it combines, and otherwise 1.
int columns_of(char32_t character);
std::size_t columns_of(std::string_view line);

}  // namespace quire
