#pragma once

#include <qpdf/QPDFObjectHandle.hh>
#include <string>

namespace quire {

/// An entry of a dictionary or of a stream's dictionary, and null for any other object. qpdf's own accessor
/// warns of a wrong type, and a warning would make the file count as damaged.
QPDFObjectHandle entry_of(QPDFObjectHandle object, const std::string& key);

}  // namespace quire
