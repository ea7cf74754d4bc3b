#include "conf/ipp/bytes.hpp"

#include <cups/ipp.h>

#include <stdexcept>

namespace quire {

bool decode_ipp(std::string_view bytes, ipp_t* into) {
  const auto take = [](void* context, ipp_uchar_t* to, std::size_t wanted) {
    auto& left = *static_cast<std::string_view*>(context);
    const std::size_t count = left.copy(reinterpret_cast<char*>(to), wanted);
    left.remove_prefix(count);
    return static_cast<ssize_t>(count);
  };
  return ippReadIO(&bytes, take, 1, nullptr, into) == IPP_STATE_DATA;
}

std::string encode_ipp(ipp_t* message) {
  const auto put = [](void* context, ipp_uchar_t* bytes, std::size_t count) {
    static_cast<std::string*>(context)->append(reinterpret_cast<const char*>(bytes), count);
    return static_cast<ssize_t>(count);
  };
  std::string bytes;
  ippSetState(message, IPP_STATE_IDLE);
  if (ippWriteIO(&bytes, put, 1, nullptr, message) != IPP_STATE_DATA)
    throw std::runtime_error("An IPP message cannot be written.");
  return bytes;
}

}  // namespace quire
