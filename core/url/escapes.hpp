#pragma once

#include <boost/url/pct_string_view.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace quire {

// Boost.URL follows RFC 3986 strictly, which clients and administrators do not. The parsers in this folder
// use these functions to escape what is out of place, and then let Boost.URL take the result apart.

/// Percent-encodes each of the given characters in `text`.
std::string escape_characters(std::string_view text, std::string_view characters);

/// Decodes a part of a URL. In the query of an HTML form, a plus sign stands for a space.
std::string decode_escapes(boost::urls::pct_string_view part, bool plus_is_space = false);

/// Returns the number of a port, or nothing unless it is from 1 to 65535. Boost 1.81's own conversion lets
/// some larger numbers wrap around.
std::optional<int> port_number(std::string_view digits);

/// Removes the brackets from an IP literal, and the "v1." with which libcups starts one that has a zone.
std::string_view without_brackets(std::string_view literal);

}  // namespace quire
