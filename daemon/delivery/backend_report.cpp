#include "daemon/delivery/backend_report.hpp"

#include <cups/backend.h>
#include <fmt/core.h>
#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr std::size_t most_backend_notes = 32;

}  // namespace

std::string BackendReport::sentence(std::string_view words) const {
  return fmt::format("The printer at {} {}.{}{}", printer_, words,
                     last_complaint_.empty() ? "" : " Its backend said: ", last_complaint_);
}

void BackendReport::read(std::string_view line) {
  if (take_prefix(line, "STATE:")) return read_state(trim(line));
  has_told_progress_ = has_told_progress_ || line.starts_with("INFO:");
  if (take_prefix(line, "WARNING:")) return read_complaint(line, false);
  for (const std::string_view level : {"ERROR:", "CRIT:", "ALERT:", "EMERG:"}) {
    if (take_prefix(line, level)) return read_complaint(line, true);
  }
}

void BackendReport::read_complaint(std::string_view text, bool is_error) {
  if (failure_) return;
  last_complaint_ = clean_text(trim(text));
  if (connecting_) {
    // It would go on trying by itself, where nobody sees that the job is stuck.
    failure_.emplace(Fault::printer, Recovery::retry, sentence("is off, or cannot be reached"));
  } else if (resends_ && connected_ && is_error) {
    failure_.emplace(Fault::printer, Recovery::retry, sentence("did not take the job"));
  } else if (resends_ && connected_) {
    failure_.emplace(Fault::printer, Recovery::ask,
                     sentence("has not confirmed the job") +
                         " It may have printed. Look at the printer, and then cancel the job, or release it "
                         "to send it again.");
  } else if (warnings_.size() < most_backend_notes) {
    warnings_.push_back("The printer's backend said: " + last_complaint_);
  }
}

void BackendReport::read_state(std::string_view text) {
  const bool removes = take_prefix(text, "-");
  if (!removes && !take_prefix(text, "+")) reasons_.clear();
  std::string list(text);
  std::replace(list.begin(), list.end(), ' ', ',');
  for (const auto& given : split(list, ',')) {
    const std::string word = clean_text(given, 100);
    std::erase(reasons_, word);
    if (word == "connecting-to-device") {
      // The lpd backend also drops this state once it has looked the name up, before it says that it
      // connects.
      if (removes && resends_ && !has_told_progress_) continue;
      connecting_ = !removes;
      connected_ = connected_ || removes;
      continue;
    }
    const bool is_note = word.empty() || word == "none" || word.starts_with("cups-");
    if (!removes && !is_note && reasons_.size() < most_backend_notes) reasons_.push_back(word);
  }
}

void BackendReport::exited(ExitStatus status) {
  if (status.ok() || failure_) return;
  if (status.signal != 0) {
    failure_.emplace(
        sentence(fmt::format("may not have the job, because its backend died of signal {}", status.signal)));
  } else if (status.code == CUPS_BACKEND_AUTH_REQUIRED) {
    failure_.emplace(Fault::printer, Recovery::hold, sentence("wants a valid login"),
                     "cups-held-for-authentication");
  } else if (status.code == CUPS_BACKEND_HOLD) {
    failure_.emplace(Fault::printer, Recovery::hold, sentence("cannot print the job now"));
  } else if (status.code == CUPS_BACKEND_CANCEL) {
    failure_.emplace(reason::aborted, sentence("refused the job"));
  } else {
    failure_.emplace(Fault::printer, Recovery::retry,
                     sentence(connecting_ ? "is off, or cannot be reached" : "did not take the job"));
  }
}

}  // namespace quire
