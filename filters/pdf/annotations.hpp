#pragma once

#include <memory>
#include <vector>

#include "filters/pdf/document.hpp"

namespace quire {

/// The annotations and form fields of a page that print, in the page's own PDF coordinates. Drawing them as
/// layers flattens them, so that nothing can lie over a mark.
std::vector<Layer> annotation_layers(const std::shared_ptr<PdfDocument>& document, QPDFObjectHandle page,
                                     const Typesetter* typesetter);

}  // namespace quire
