#pragma once

#include "filters/pcl_xl/commands.hpp"
#include "filters/splice/pixels.hpp"
#include "filters/splice/splices.hpp"

namespace quire {

/// Codes pixels without loss, at their own depth. The result holds no escape.
CodedPicture code_for_pcl_xl(const Pixels& pixels);

/// Draws a picture. `place` may turn it by quarters, but not mirror or slant it.
XlCommands pcl_xl_picture(const CodedPicture& picture, const Matrix& place);

}  // namespace quire
