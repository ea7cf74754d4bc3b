#pragma once

#include <stdexcept>
#include <string>

namespace quire {

/// Why a request is turned down, for each protocol to say in its own way.
enum class Denial {
  bad_request,
  not_found,
  needs_tls,
  needs_sign_in,
  forbidden,
  throttled,
  not_possible,
  unsupported,
  bad_compression,
  too_large,
  too_many_documents,
  too_many_jobs,
  no_space,
  not_accepting,
  canceled,
};

class Refusal : public std::runtime_error {
 public:
  Refusal(Denial denial, const std::string& sentence) : std::runtime_error(sentence), denial_(denial) {}
  [[nodiscard]] Denial denial() const { return denial_; }

 private:
  Denial denial_;
};

/// The nearest HTTP status.
unsigned http_status(Denial denial);

}  // namespace quire
