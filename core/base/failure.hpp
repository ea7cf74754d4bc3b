#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace quire {

/// What the caller should do with the job that failed.
enum class Verdict { reject, retry, hold };

/// IPP "job-state-reasons" keywords (RFC 8011 section 5.3.8, PWG 5100.13 section 9.1).
namespace reason {
inline constexpr std::string_view aborted = "aborted-by-system";
inline constexpr std::string_view broken_document = "document-format-error";
inline constexpr std::string_view canceled = "job-canceled-by-user";
inline constexpr std::string_view interrupted = "submission-interrupted";
inline constexpr std::string_view needs_password = "document-password-error";
inline constexpr std::string_view not_permitted = "document-permission-error";
inline constexpr std::string_view unknown_format = "unsupported-document-format";
inline constexpr std::string_view unprintable = "document-unprintable-error";
inline constexpr std::string_view unsupported = "unsupported-attributes-or-values";
}  // namespace reason

/// An error with an IPP reason, and a sentence that a person can act on.
class Failure : public std::runtime_error {
 public:
  Failure(std::string_view reason, const std::string& sentence, Verdict verdict = Verdict::reject)
      : std::runtime_error(sentence), reason_(reason), verdict_(verdict) {}
  explicit Failure(const std::string& sentence) : Failure(reason::aborted, sentence) {}

  [[nodiscard]] const std::string& reason() const { return reason_; }
  [[nodiscard]] Verdict verdict() const { return verdict_; }

 private:
  std::string reason_;
  Verdict verdict_;
};

}  // namespace quire
