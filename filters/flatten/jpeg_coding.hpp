#pragma once

#include <optional>
#include <qpdf/QPDFObjectHandle.hh>
#include "core/ticket/ticket.hpp"
#include "filters/splice/pixels.hpp"
#include "filters/splice/splices.hpp"

namespace quire {

/// A PDF's image as the JPEG that it is stored in, if the printer's language takes that as it is. A JPEG with
/// any damage is not taken, because a printer would end the job at it.
std::optional<CodedPicture> jpeg_as_it_is(const QPDFObjectHandle& image, const Output& output);

/// A baseline JPEG of high quality, with its colours at the full resolution.
CodedPicture code_as_jpeg(const Pixels& pixels);

}  // namespace quire
