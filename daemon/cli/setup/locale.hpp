#pragma once

#include <optional>
#include <string>

#include "core/policy/media.hpp"

namespace quire {

// These go by the locale in the environment, or else by the system's own in /etc/default/locale.

/// Returns "en" if Quire does not speak the locale's language.
std::string locale_language();

/// Returns nothing for a locale without a country, such as C.
std::optional<Media> locale_paper();

}  // namespace quire
