#include "daemon/chain/blame.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <cstring>

#include "core/base/text.hpp"

namespace quire {
namespace {

bool says(std::string_view text, std::string_view words) {
  return text.find(words) != std::string_view::npos;
}

Failure failure_of(const StageEnd& end, const JobLimits& limits) {
  const std::string& message = end.report.message;
  const int signal = end.status.signal;
  if (signal == SIGXFSZ || says(message, "File too large")) return too_much_output(limits);
  if (signal == SIGXCPU) {
    return {reason::unprintable, fmt::format("The job needs more than the limit of {} s of processor time.",
                                             limits.processor_time.count())};
  }
  if (end.starved) {
    return {reason::unprintable,
            fmt::format("The job needs more than the limit of {} MiB of memory.", limits.memory >> 20)};
  }
  if (!message.empty() && signal == 0)
    return {end.report.reason.empty() ? reason::aborted : end.report.reason, message};
  if (signal == SIGKILL)
    return Failure(fmt::format("The filter {} was killed, perhaps for want of memory.", end.name));
  if (signal != 0) {
    const char* name = sigabbrev_np(signal);
    return Failure(fmt::format("The filter {} crashed (SIG{}).{}{}", end.name, name == nullptr ? "RT" : name,
                               message.empty() ? "" : " ", message));
  }
  return Failure(fmt::format("The filter {} failed with status {}.", end.name, end.status.code));
}

}  // namespace

void StageEnd::read(std::string_view line) {
  report.read(line);
  // As the C++ library, GLib, the dynamic linker and strerror put it.
  starved = starved || (!line.starts_with("DEBUG") &&
                        (says(line, "std::bad_alloc") || says(line, "failed to allocate") ||
                         says(line, "failed to map segment") || says(line, "Cannot allocate memory")));
}

bool StageEnd::lost_its_reader() const {
  return status.signal == SIGPIPE || says(report.message, "Broken pipe");
}

std::optional<Failure> first_cause(const std::vector<StageEnd>& ends, const JobLimits& limits) {
  const auto at_fault = [](const StageEnd& end) {
    const bool only_killed = end.killed && end.status.signal == SIGKILL && end.report.message.empty();
    return !end.status.ok() && !only_killed && !end.lost_its_reader();
  };
  auto found = std::find_if(ends.begin(), ends.end(), at_fault);
  if (found == ends.end())
    found = std::find_if(ends.begin(), ends.end(), [](const StageEnd& end) { return !end.status.ok(); });
  if (found == ends.end()) return std::nullopt;
  StageEnd cause = *found;
  // It had given its reason, and was on its way out.
  if (cause.killed && cause.status.signal == SIGKILL && !cause.report.message.empty())
    cause.status = {.code = 1};
  return failure_of(cause, limits);
}

bool is_shortage(std::string_view sentence) {
  // The form is that of `fail_system`, so that a document cannot pass its own error off as one of these.
  return sentence.starts_with("Cannot ") &&
         (sentence.ends_with(": No space left on device.") || sentence.ends_with(": Disk quota exceeded.") ||
          sentence.ends_with(": Too many open files.") ||
          (sentence.starts_with("Cannot start ") &&
           sentence.ends_with(": Resource temporarily unavailable.")));
}

Failure too_much_output(const JobLimits& limits) {
  return {reason::unprintable,
          fmt::format("The job's output is larger than the limit of {} MiB.", limits.output >> 20)};
}

std::chrono::seconds longest_stall(const JobLimits& limits, int pages) {
  return limits.render_time() + limits.page_time + std::chrono::seconds(pages);
}

}  // namespace quire
