#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace quire {

/// `bytes` in the named character set as UTF-8, or nothing if they are not valid in it.
std::optional<std::string> convert_to_utf8(std::string_view bytes, const std::string& encoding);

bool is_known_encoding(const std::string& encoding);

/// The Unicode form that a byte-order mark, or the pattern of zero bytes, shows.
std::optional<std::string> unicode_form(std::string_view bytes);

/// A text file as UTF-8 with LF line ends and no byte-order mark. Unicode is recognised by itself. Other
/// bytes are read in `legacy` if given, and else as Windows-1252 where that gives Western European words.
/// Throws a Failure that names the line where the code page cannot be told.
std::string decode_text(std::string_view bytes, const std::optional<std::string>& legacy = std::nullopt);

}  // namespace quire
