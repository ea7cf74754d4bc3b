#pragma once

#include <qpdf/QPDFObjectHandle.hh>

namespace quire {

/// Whether a page or form uses nothing but greys, as far as its commands and its images' colour spaces show.
/// If not, it may still look grey, and only rendering can tell.
bool is_plainly_gray(QPDFObjectHandle source);

}  // namespace quire
