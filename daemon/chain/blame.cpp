#include "daemon/chain/blame.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <functional>
#include "core/base/text.hpp"

namespace quire {
namespace {

/// The dynamic linker exits with this when it cannot load a program's libraries.
constexpr int did_not_load = 127;

int system_error_of(const StageEnd& end) {
  return end.report.problem ? end.report.problem->system_error : 0;
}

/// For a filter that ended without a report of its own.
std::string silent_end(const StageEnd& end, const JobLimits& limits) {
  const char* signal_name = sigabbrev_np(end.status.signal);
  std::string sentence = end.status.signal != 0
                             ? fmt::format("The filter {} crashed (SIG{}).", end.name,
                                           signal_name == nullptr ? "RT" : signal_name)
                             : fmt::format("The filter {} failed with status {}.", end.name, end.status.code);
  if (!end.report.message.empty()) return sentence + " " + end.report.message;
  if (!end.complaint.empty()) return sentence + " It said: " + end.complaint;
  if (end.last_words.empty()) return sentence;
  // A library that runs out of memory usually ends its program in this way.
  return fmt::format("{} It ran under a limit of {} MiB of memory, and its last message was: {}", sentence,
                     limits.memory >> 20, end.last_words);
}

Failure failure_of(const StageEnd& end, const JobLimits& limits) {
  const int signal = end.status.signal;
  if (signal == SIGXFSZ || system_error_of(end) == EFBIG) return too_much_output(limits);
  if (signal == SIGXCPU) {
    return {reason::unprintable, fmt::format("The job needs more than the limit of {} s of processor time.",
                                             limits.processor_time.count())};
  }
  if (system_error_of(end) == ENOMEM) {
    return {reason::unprintable,
            fmt::format("The job needs more than the limit of {} MiB of memory.", limits.memory >> 20)};
  }
  if (signal == SIGKILL || signal == SIGTERM || signal == SIGINT)
    return Failure(fmt::format("The filter {} was killed, perhaps for want of memory.", end.name));
  if (end.report.problem && signal == 0) return Failure(*end.report.problem);
  if (end.status.code == did_not_load) return Failure(silent_end(end, limits));
  if (end.of_driver) return Failure::of_policy(silent_end(end, limits));
  if (!end.report.message.empty() && signal == 0) return {reason::aborted, end.report.message};
  return {reason::aborted, silent_end(end, limits)};
}

bool tells_of_trouble(std::string_view line) {
  const auto patterns = spelled("error*", "* error *", "* error:*", "*not found*", "*cannot *", "*can't *",
                                "*could not *", "*unable to *", "* failed*", "*denied*", "*no such file*");
  // Every driver looks for colord, and does without it.
  const auto harmless = spelled("*d-bus*", "*dbus*", "*color manager*", "*colord*", "*profile*");
  const auto matches = [&](std::string_view pattern) { return matches_pattern(pattern, line); };
  return std::any_of(patterns.begin(), patterns.end(), matches) &&
         std::none_of(harmless.begin(), harmless.end(), matches);
}

/// For a driver none of whose filters failed, and which still gave no output.
Failure with_drivers_words(const Failure& failure, const std::vector<StageEnd>& ends) {
  const auto quote = [&](const auto& words_of) -> std::optional<Failure> {
    const auto end = std::find_if(ends.rbegin(), ends.rend(), [&](const StageEnd& each) {
      return each.of_driver && !words_of(each).empty();
    });
    if (end == ends.rend()) return std::nullopt;
    return failure.reworded(fmt::format("{} {} said: {}", failure.what(), end->name, words_of(*end)));
  };
  if (auto quoted = quote([](const StageEnd& end) { return end.report.message; })) return *quoted;
  if (auto quoted = quote([](const StageEnd& end) { return end.complaint; })) return *quoted;
  return quote([](const StageEnd& end) { return end.last_words; }).value_or(failure);
}

}  // namespace

void StageEnd::read(std::string_view line) {
  report.read(line);
  const std::string_view level = line.substr(0, line.find(':'));
  const auto levels = spelled("ALERT", "ATTR", "CRIT", "DEBUG", "DEBUG2", "EMERG", "ERROR", "INFO", "NOTICE",
                              "PAGE", "PPD", "STATE", "WARNING");
  if (!trim(line).empty() && std::count(levels.begin(), levels.end(), level) == 0)
    last_words = clean_text(trim(line), 200);
  take_prefix(line, "DEBUG:");
  if (of_driver && complaint.empty() && tells_of_trouble(trim(line))) complaint = clean_text(trim(line), 200);
}

bool StageEnd::lost_its_reader() const {
  return status.signal == SIGPIPE || system_error_of(*this) == EPIPE;
}

std::optional<Failure> first_cause(const std::vector<StageEnd>& ends, const JobLimits& limits) {
  const auto at_fault = [](const StageEnd& end) {
    const bool only_killed = end.killed && end.status.signal == SIGKILL && end.report.message.empty();
    return !end.status.ok() && !only_killed && !end.lost_its_reader();
  };
  auto found = std::find_if(ends.begin(), ends.end(), at_fault);
  const auto stopped_reading = [&](const StageEnd& end) {
    return &end != &ends.back() && end.lost_its_reader();
  };
  if (found == ends.end() && std::any_of(ends.begin(), ends.end(), std::mem_fn(&StageEnd::of_driver)) &&
      std::any_of(ends.begin(), ends.end(), stopped_reading))
    return with_drivers_words(Failure::of_policy("The driver stopped before it had read the job."), ends);
  if (found == ends.end())
    found = std::find_if(ends.begin(), ends.end(), [](const StageEnd& end) { return !end.status.ok(); });
  if (found == ends.end()) return std::nullopt;
  StageEnd cause = *found;
  // It had given its reason and was about to exit when we killed it.
  if (cause.killed && cause.status.signal == SIGKILL && !cause.report.message.empty())
    cause.status = {.code = 1};
  const Failure failure = failure_of(cause, limits);
  return !cause.of_driver && failure.fault() == Fault::policy ? with_drivers_words(failure, ends) : failure;
}

Failure too_much_output(const JobLimits& limits) {
  return {reason::unprintable,
          fmt::format("The job's output is larger than the limit of {} MiB.", limits.output >> 20)};
}

std::chrono::seconds longest_stall(const JobLimits& limits, int pages) {
  return limits.render_time() + limits.page_time + std::chrono::seconds(pages);
}

}  // namespace quire
