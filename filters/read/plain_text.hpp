#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace quire {

/// A text document as UTF-8. Without `legacy`, a code page is recognised from the text's statistics, with a
/// warning that names it. Throws a Failure where none fits.
std::string decode_document_text(std::string_view bytes, const std::optional<std::string>& legacy);

/// One line as a terminal would show it: tabs expanded, overstrikes resolved, and escape sequences and other
/// control characters dropped.
std::string printable_line(std::string_view line);

}  // namespace quire
