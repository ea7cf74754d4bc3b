#pragma once

#include <qpdf/QPDFObjectHandle.hh>

#include <string>
#include <string_view>

namespace quire {

// A stream whose bytes hold a printer's escape is wrapped in one more filter, so its data stays the same
// whatever its own filters are. That filter is RunLengthDecode: it adds little, and pdftopdf, which undoes
// the ASCII filters, leaves it in place.

/// The bytes to store for a wrapped stream.
std::string wrapped_data(std::string_view data);
/// A copy of a stream's dictionary, with the wrapping as its first filter.
QPDFObjectHandle wrapped_dictionary(QPDFObjectHandle dictionary);

}  // namespace quire
