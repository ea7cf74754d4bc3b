#pragma once

#include <optional>
#include <string>

class QPDFObjectHandle;

namespace quire {

/// The decoded content of a page's streams, or of a form. Nothing if a filter is unknown.
std::optional<std::string> decoded_content(QPDFObjectHandle streams);

/// `resources` less the fonts, images and patterns that `streams` never name. Many writers give all pages
/// one list of everything, and copying that for each sheet would be quadratic.
QPDFObjectHandle used_resources(QPDFObjectHandle resources, const QPDFObjectHandle& streams);

}  // namespace quire
