#pragma once

#include <string>
#include <string_view>

namespace quire {

/// In lines, and with the end mark "~>". No line starts with "%", so none is taken for a comment.
std::string to_ascii85(std::string_view bytes);
/// Decodes whole groups of five characters, up to the first character that belongs to none.
std::string from_ascii85(std::string_view text);

}  // namespace quire
