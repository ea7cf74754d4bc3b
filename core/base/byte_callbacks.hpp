#pragma once

#include <sys/types.h>

#include <string>
#include <string_view>

namespace quire {

// libcups reads and writes both IPP and raster through callbacks of this form.

/// `context` is a std::string_view, which loses what is read.
inline ssize_t take_bytes(void* context, unsigned char* into, std::size_t wanted) {
  auto& rest = *static_cast<std::string_view*>(context);
  const std::size_t count = rest.copy(reinterpret_cast<char*>(into), wanted);
  rest.remove_prefix(count);
  return static_cast<ssize_t>(count);
}

/// `context` is a std::string.
inline ssize_t append_bytes(void* context, unsigned char* bytes, std::size_t count) {
  static_cast<std::string*>(context)->append(reinterpret_cast<const char*>(bytes), count);
  return static_cast<ssize_t>(count);
}

}  // namespace quire
