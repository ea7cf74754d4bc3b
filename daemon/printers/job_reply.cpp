#include "daemon/printers/job_reply.hpp"

#include <cups/ipp.h>
#include <fmt/core.h>
#include <algorithm>
#include <memory>
#include <utility>
#include "core/base/text.hpp"
#include "core/ipp/bytes.hpp"
#include "core/ipp/framing.hpp"

namespace quire {
namespace {

constexpr int most_reasons = 32;

std::string first_text(ipp_attribute_t* attribute) {
  const char* text = ippGetString(attribute, 0, nullptr);
  return text != nullptr ? clean_text(text) : "";
}

/// Clients are given these as keywords, so nothing else is let through.
std::vector<std::string> reasons_in(ipp_attribute_t* attribute) {
  std::vector<std::string> reasons;
  for (int index = 0; index < std::min(ippGetCount(attribute), most_reasons); ++index) {
    const char* text = ippGetString(attribute, index, nullptr);
    std::string word = ascii_lower(clean_text(text != nullptr ? text : "", 100));
    if (!word.empty() && word != "none" &&
        word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_.") == std::string::npos)
      reasons.push_back(std::move(word));
  }
  return reasons;
}

void read_job_attribute(PrinterJob& job, std::string_view name, ipp_attribute_t* attribute) {
  const int number = ippGetInteger(attribute, 0);
  if (name == "job-id") job.id = std::max(number, 0);
  if (name == "job-state" && number >= IPP_JSTATE_PENDING && number <= IPP_JSTATE_COMPLETED)
    job.state = static_cast<PrinterJob::State>(number);
  if (name == "job-state-reasons") job.reasons = reasons_in(attribute);
  if (name == "job-state-message") job.message = first_text(attribute);
  if (name == "job-name") job.name = first_text(attribute);
  if (name == "job-impressions-completed" && ippGetValueTag(attribute) == IPP_TAG_INTEGER && number >= 0)
    job.impressions_completed = number;
}

}  // namespace

bool PrinterJob::has_reason(std::string_view reason) const {
  return std::count(reasons.begin(), reasons.end(), reason) > 0;
}

bool PrinterJob::lacks_document() const {
  return state <= State::held && (has_reason("job-incoming") || has_reason("job-data-insufficient"));
}

bool PrinterJob::is_unreadable() const {
  return has_reason(reason::broken_document) || has_reason(reason::unprintable) ||
         has_reason(reason::unknown_format);
}

std::string JobReply::cause() const {
  std::string words = ipp_status_name(status);
  if (!message.empty()) words += fmt::format(" ({})", message);
  return unsupported.empty() ? words : fmt::format("{}, for {}", words, join(unsupported, ", "));
}

std::optional<JobReply> read_job_reply(std::string_view bytes) {
  const std::unique_ptr<ipp_t, decltype(&ippDelete)> message(ippNew(), ippDelete);
  if (IppFraming().walk(bytes) != IppFraming::State::complete || !decode_ipp(bytes, message.get()))
    return std::nullopt;
  JobReply reply{static_cast<unsigned char>(bytes[2]) << 8 | static_cast<unsigned char>(bytes[3])};
  bool new_job = true;
  for (auto* each = ippFirstAttribute(message.get()); each != nullptr;
       each = ippNextAttribute(message.get())) {
    const std::string_view name = ippGetName(each) != nullptr ? ippGetName(each) : "";
    const ipp_tag_t group = ippGetGroupTag(each);
    if (name == "status-message") reply.message = first_text(each);
    if (name == "printer-state-reasons") reply.printer_reasons = reasons_in(each);
    if (group == IPP_TAG_UNSUPPORTED_GROUP && std::ssize(reply.unsupported) < most_reasons) {
      reply.unsupported.push_back(clean_text(name, 100));
    } else if (name.starts_with("job-")) {
      // Some printers put these among the operation's attributes.
      if (std::exchange(new_job, false)) reply.jobs.emplace_back();
      read_job_attribute(reply.jobs.back(), name, each);
    }
    // libcups puts an attribute without a name between two groups of one kind.
    new_job = new_job || name.empty();
  }
  return reply;
}

bool refuses_language(const JobReply& reply) {
  return reply.status == IPP_STATUS_ERROR_DOCUMENT_FORMAT_NOT_SUPPORTED ||
         reply.status == IPP_STATUS_ERROR_DOCUMENT_FORMAT_ERROR ||
         reply.status == IPP_STATUS_ERROR_DOCUMENT_UNPRINTABLE ||
         reply.status == IPP_STATUS_ERROR_REQUEST_ENTITY;
}

Failure refusal_of(const JobReply& reply, const std::string& printer) {
  const auto says = [&](std::string_view words) {
    return fmt::format("The printer at {} {}.", printer, words);
  };
  switch (reply.status) {
    case IPP_STATUS_ERROR_FORBIDDEN:
    case IPP_STATUS_ERROR_NOT_AUTHENTICATED:
    case IPP_STATUS_ERROR_NOT_AUTHORIZED:
      return {Fault::printer, Recovery::hold,
              says("wants a valid login, as in ipps://USER:PASSWORD@HOST/ipp/print"),
              "cups-held-for-authentication"};
    case IPP_STATUS_ERROR_ACCOUNT_INFO_NEEDED:
    case IPP_STATUS_ERROR_ACCOUNT_CLOSED:
    case IPP_STATUS_ERROR_ACCOUNT_LIMIT_REACHED:
    case IPP_STATUS_ERROR_ACCOUNT_AUTHORIZATION_FAILED:
      return {Fault::printer, Recovery::hold, says("refused the user's account: " + reply.cause()),
              "account-authorization-failed"};
    case IPP_STATUS_ERROR_JOB_CANCELED:
      return Failure::of_cancel(reason::canceled_at_printer, says("cancelled the job"));
    case IPP_STATUS_ERROR_BUSY:
      return {Fault::printer, Recovery::retry, says("is busy")};
    case IPP_STATUS_ERROR_NOT_FOUND:
      return {Fault::printer, Recovery::retry,
              says("has no printer at that path; check it with `quire probe`")};
    case IPP_STATUS_ERROR_NOT_POSSIBLE:
    case IPP_STATUS_ERROR_TIMEOUT:
      break;
    default:
      if (reply.status >= IPP_STATUS_ERROR_BAD_REQUEST && reply.status < IPP_STATUS_ERROR_INTERNAL)
        return {refuses_language(reply) ? reason::unprintable : reason::unsupported,
                says("refused the job: " + reply.cause())};
  }
  return {Fault::printer, Recovery::retry, says("did not take the job: " + reply.cause())};
}

}  // namespace quire
