#pragma once

#include <string>
#include <string_view>

namespace quire {

/// Returns a printer's reply without names, addresses, serial numbers and UUIDs. Every attribute stays in its
/// place, however malformed, and only text that is known to describe the model stays as it was. Throws as
/// `ipp_records` does.
std::string anonymous_reply(std::string_view reply);

}  // namespace quire
