#include "core/ipp/bytes.hpp"

#include <cups/ipp.h>

#include <stdexcept>

#include "core/base/byte_callbacks.hpp"

namespace quire {

bool decode_ipp(std::string_view bytes, ipp_t* into) {
  return ippReadIO(&bytes, take_bytes, 1, nullptr, into) == IPP_STATE_DATA;
}

std::string encode_ipp(ipp_t* message) {
  std::string bytes;
  ippSetState(message, IPP_STATE_IDLE);
  if (ippWriteIO(&bytes, append_bytes, 1, nullptr, message) != IPP_STATE_DATA)
    throw std::runtime_error("An IPP message cannot be written.");
  return bytes;
}

std::string ipp_status_name(int status) {
  // A larger number is not a value of libcups's enum.
  if (status < 0 || status > IPP_STATUS_ERROR_CUPS_UPGRADE_REQUIRED)
    return "status " + std::to_string(status);
  return ippErrorString(static_cast<ipp_status_t>(status));
}

}  // namespace quire
