#include "daemon/printers/backend_log.hpp"

#include <cups/backend.h>
#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr std::size_t most_reasons = 32;
/// The backend polls after 1, 1, 2, 3, 5 and 8 seconds.
constexpr int most_unanswered_polls = 6;

bool mentions(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::any_of(words.begin(), words.end(),
                     [&](auto word) { return text.find(word) != std::string_view::npos; });
}

std::string quoted_cause(std::string_view text) {
  text = trim(text);
  if (text.ends_with('.')) text.remove_suffix(1);
  return clean_text(text);
}

}  // namespace

Failure BackendLog::unavailable(std::string_view what) const {
  return {Fault::printer, Recovery::retry, fmt::format("The printer at {} {}.", device_.identity, what)};
}

void BackendLog::fail(std::string_view reason, std::string_view what, std::optional<Recovery> recovery) {
  if (failure_) return;
  const std::string sentence = unavailable(what).what();
  failure_ = recovery                                ? Failure(Fault::printer, *recovery, sentence, reason)
             : reason == reason::canceled_at_printer ? Failure::of_cancel(reason, sentence)
                                                     : Failure(reason, sentence);
}

void BackendLog::hold_for_login() {
  fail("cups-held-for-authentication", "wants a valid login, as in ipps://USER:PASSWORD@HOST/ipp/print",
       Recovery::hold);
}

void BackendLog::read(std::string_view line) {
  if (take_prefix(line, "DEBUG: ")) {
    read_debug(line);
  } else if (line.starts_with("STATE: +cups-pki-")) {
    retry("has a certificate that CUPS's backend does not accept");
  } else if (take_prefix(line, "STATE: ")) {
    read_state(line);
  } else if (line.starts_with("INFO: Unable to locate printer")) {
    retry("cannot be found: its name is not known");
  } else if (line == "INFO: The printer is in use.") {
    retry("is busy, or is not accepting jobs");
  } else if (line == "JOBSTATE: cups-retry-as-raster" || line.starts_with("JOBSTATE: document-")) {
    fail(reason::unprintable, "could not read the job; try another format for the queue", std::nullopt);
  } else if (line.starts_with("ERROR: Unknown ")) {
    if (warnings_.size() < most_reasons)
      warnings_.push_back("In the device's URI: " + clean_text(line.substr(7)));
  } else if (line == "ERROR: Print job canceled at printer.") {
    fail(reason::canceled_at_printer, "cancelled the job", std::nullopt);
  } else if (line.starts_with("ERROR: Unable to write print data")) {
    retry("dropped the connection");
  } else if (line != "ERROR: Unable to cancel print job." &&
             (take_prefix(line, "ERROR: ") || take_prefix(line, "WARNING: "))) {
    retry(fmt::format("did not take the job ({})", quoted_cause(line)));
  }
}

void BackendLog::read_debug(std::string_view text) {
  for (const std::string_view operation : {"Get-Printer-Attributes: ", "Validate-Job: ", "Create-Job: ",
                                           "Print-Job: ", "Send-Document: ", "Get-Job-Attributes: "}) {
    if (take_prefix(text, operation)) return read_reply(operation.substr(0, operation.size() - 2), text);
  }
  take_prefix(text, "(monitor) ");
  if (text.starts_with("Connection error: ")) {
    retry("is off, or cannot be reached");
  } else if (text.starts_with("Connected to ") && !device_.speaks_ipp()) {
    answered_ = sending_ = true;
  } else if (text.starts_with("password_cb(") && mentions(text, {"(2)), password="})) {
    // The password has been refused twice. More tries could get the account locked.
    hold_for_login();
  } else if (text.starts_with("Sending file ")) {
    sending_ = true;
  } else if (text.starts_with("Print job accepted - job ID")) {
    has_job_ = true;
  } else if (text.starts_with("Error reading back-channel data") || text.starts_with("Unable to send ")) {
    retry("dropped the connection");
  } else if (text.starts_with("lpd_command returning ") && !text.ends_with(" 0")) {
    retry("refused the job; check the queue's name in the URI");
  } else if (text == "job-state enum aborted" || text == "job-state = aborted") {
    fail(reason::aborted, "aborted the job", std::nullopt);
  } else if (text == "job-state enum canceled" || text == "job-state = canceled") {
    fail(reason::canceled_at_printer, "cancelled the job", std::nullopt);
  } else if (text.starts_with("Unable to do two-sided printing")) {
    if (needs_both_sides_)
      return fail(reason::unsupported, "cannot print this job on both sides", std::nullopt);
    warnings_.emplace_back("The printer cannot print this job on both sides, and used one.");
  }
}

/// `text` is "status-keyword (the printer's message)".
void BackendLog::read_reply(std::string_view operation, std::string_view text) {
  const std::string_view status = text.substr(0, text.find(' '));
  if (operation == "Get-Job-Attributes") {
    unanswered_polls_ = status.ends_with("service-unavailable") ? unanswered_polls_ + 1 : 0;
    if (unanswered_polls_ == most_unanswered_polls) retry("went away before it had finished the job");
    return;
  }
  const bool has_data = operation == "Print-Job" || operation == "Send-Document";
  if (status.starts_with("successful-")) {
    answered_ = true;
    delivered_ = delivered_ || has_data;
    return;
  }
  // The backend gets round these by itself, with an older IPP version or without the check.
  if (!has_data && operation != "Create-Job" &&
      mentions(status, {"bad-request", "version-not-supported", "operation-not-supported"}))
    return;
  const std::string cause = quoted_cause(text);
  if (mentions(status, {"not-authorized", "not-authenticated", "forbidden", "authentication-canceled"})) {
    hold_for_login();
  } else if (mentions(status, {"account"})) {
    fail("account-authorization-failed", "refused the user's account: " + cause, Recovery::hold);
  } else if (status.ends_with("job-canceled")) {
    fail(reason::canceled_at_printer, "cancelled the job", std::nullopt);
  } else if (status.ends_with("busy")) {
    retry("is busy");
  } else if (status.ends_with("not-found")) {
    retry("has no printer at that path; check it with `quire probe`");
  } else if (!status.starts_with("client-error-") || mentions(status, {"not-possible", "timeout"})) {
    retry("did not take the job: " + cause);
  } else {
    fail(mentions(status, {"document-"}) ? reason::unprintable : reason::unsupported,
         "refused the job: " + cause, std::nullopt);
  }
}

void BackendLog::read_state(std::string_view text) {
  const bool removes = take_prefix(text, "-");
  if (!removes && !take_prefix(text, "+")) reasons_.clear();
  for (const auto& given : split(text, ',')) {
    const std::string word = clean_text(trim(given));
    std::erase(reasons_, word);
    const bool is_note =
        word.empty() || word == "none" || word == "connecting-to-device" || word.starts_with("cups-");
    if (!removes && !is_note && reasons_.size() < most_reasons) reasons_.push_back(word);
  }
}

void BackendLog::exited(ExitStatus status) {
  if (status.ok()) return;
  if (status.signal != 0) {
    retry(fmt::format("did not get the job: CUPS's backend died of signal {}", status.signal));
  } else if (status.code == CUPS_BACKEND_AUTH_REQUIRED || status.code == CUPS_BACKEND_HOLD) {
    fail("cups-held-for-authentication", "wants a valid login or account", Recovery::hold);
  } else if (status.code == CUPS_BACKEND_CANCEL) {
    fail(reason::aborted, "refused the job", std::nullopt);
  } else {
    retry(sending_ ? "dropped the connection" : "did not take the job");
  }
}

}  // namespace quire
