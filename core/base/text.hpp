#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace quire {

std::string ascii_lower(std::string_view text);
std::string_view trim(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// Takes `prefix` off `text`, and says whether it was there.
bool take_prefix(std::string_view& text, std::string_view prefix);

/// A whole decimal number and nothing else.
std::optional<std::int64_t> parse_integer(std::string_view text);

/// Takes one character off the front of `text`. Leaves `text` alone where it is not well-formed UTF-8.
std::optional<char32_t> take_character(std::string_view& text);
void append_character(std::string& text, char32_t character);
bool is_utf8(std::string_view text);

/// A user's name or title as one line of UTF-8, of at most `most_bytes`. Bytes that are not UTF-8 are read
/// as Latin-1. Control characters go, and so do the overrides that could reverse the text around the name.
std::string clean_text(std::string_view text, std::size_t most_bytes = 255);

/// Matches `*` and `?` over the whole text, ignoring the case of ASCII letters.
bool matches_pattern(std::string_view pattern, std::string_view text);

/// The candidate that `word` is most likely a slip for.
std::optional<std::string> nearest_word(std::string_view word, const std::vector<std::string>& candidates);

/// `Did you mean "x"?`, or else the list of candidates.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace quire
