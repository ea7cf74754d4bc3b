#pragma once

#include <string>
#include <string_view>

using ipp_t = struct _ipp_s;

namespace quire {

/// Reads a message that has passed IppFraming into an empty one. Returns whether libcups could.
bool decode_ipp(std::string_view bytes, ipp_t* into);
std::string encode_ipp(ipp_t* message);

/// Returns the keyword of a status code, or its number if it has none.
std::string ipp_status_name(int status);

}  // namespace quire
