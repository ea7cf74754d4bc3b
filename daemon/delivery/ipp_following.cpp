// The members of IppLink that follow a job at the printer until it has ended.

#include <cups/ipp.h>
#include <fmt/core.h>
#include <algorithm>
#include "core/base/text.hpp"
#include "daemon/delivery/ipp_link.hpp"

namespace quire {
namespace {

using namespace std::chrono_literals;
using JobStateAtPrinter = PrinterJob::State;

constexpr std::chrono::seconds time_to_reply{20};
/// A state that lasts no longer than this is ordinary, and a document may still be on its way into the
/// printer.
constexpr std::chrono::seconds settling_time{3};

/// How long the printer may say nothing of a job before a person has to look at it.
std::chrono::seconds longest_silence(const PrinterUri& uri) {
  const auto given =
      uri.options.contains("contimeout") ? parse_integer(uri.options.at("contimeout")) : std::nullopt;
  return std::chrono::seconds(given > 0 ? std::min<std::int64_t>(*given, 30 * 86400) : 600);
}

std::string words_of(const PrinterJob& job, const std::vector<std::string>& printer_reasons) {
  std::vector<std::string> words = job.reasons;
  for (const auto& reason : printer_reasons) {
    if (!reason.ends_with("-report")) words.push_back(reason);
  }
  if (!job.message.empty()) words.push_back(job.message.substr(0, job.message.find_last_not_of('.') + 1));
  return words.empty() ? "" : fmt::format(" ({})", join(words, ", "));
}

}  // namespace

void IppLink::send_again(std::string_view why) {
  // It is withdrawn like any job whose sending has failed.
  stage_ = Stage::sending;
  fate_ = transmission_.whole && transmission_.given == Counts{} ? PartFate::not_printed
                                                                 : PartFate::maybe_printed;
  throw unavailable(why);
}

void IppLink::give_up(std::string_view why) {
  stage_ = Stage::over;
  fate_ = PartFate::maybe_printed;
  throw Failure(Fault::printer, Recovery::ask,
                about_printer(why) +
                    " It may have printed. Look at the printer, and then cancel the job, or release it to "
                    "send it again.");
}

std::optional<PrinterJob> IppLink::look_among_jobs() {
  auto jobs = client_.get_jobs();
  if (!jobs && transmission_.printer_job != 0) give_up("no longer knows the job");
  if (!jobs) return std::nullopt;
  std::erase_if(*jobs, [&](const PrinterJob& job) {
    if (transmission_.printer_job != 0) return job.id != transmission_.printer_job;
    return job.id <= *transmission_.last_job_before || !client_.job_name().starts_with(job.name.value_or(""));
  });
  if (jobs->size() == 1) return jobs->front();
  if (transmission_.printer_job != 0) give_up("no longer knows the job");
  if (jobs->size() > 1 || accepted_) give_up("has not said which of its jobs this is");
  // The caller gives the printer a moment to list it before it concludes that the job never came.
  return PrinterJob{.state = JobStateAtPrinter::pending, .reasons = {"job-incoming"}};
}

std::optional<PrinterJob> IppLink::look_for_job() {
  try {
    allow(time_to_reply);
    if (transmission_.printer_job == 0) return look_among_jobs();
    const JobReply reply = client_.get_job(transmission_.printer_job);
    if (reply.status == IPP_STATUS_ERROR_NOT_FOUND || reply.status == IPP_STATUS_ERROR_GONE)
      return look_among_jobs();
    if (reply.ok() && !reply.jobs.empty() && reply.jobs.front().state != JobStateAtPrinter::unknown)
      return reply.jobs.front();
    trouble_ = reply.ok() ? "gave no state" : "replied " + reply.cause();
  } catch (const NetworkError& error) {
    trouble_ = error.what();
  }
  return std::nullopt;
}

void IppLink::ask_printer_state() {
  try {
    allow(time_to_reply);
    const JobReply reply = client_.get_printer_state();
    if (reply.ok() && std::exchange(printer_reasons_, reply.printer_reasons) != reply.printer_reasons)
      context_.observer.printer_reasons(printer_reasons_);
  } catch (const NetworkError& error) {
    context_.observer.debug.write(about_printer(error.what()));
  }
}

void IppLink::show_state(const PrinterJob& job, std::chrono::steady_clock::duration unchanged) {
  const std::string words = words_of(job, printer_reasons_);
  const auto reasons = [&](std::string_view otherwise) {
    return job.reasons.empty() ? std::vector{std::string(otherwise)} : job.reasons;
  };
  if (job.state == JobStateAtPrinter::held) {
    show_delay(PrinterDelay{true, reasons(reason::not_ready), about_printer("is holding the job" + words)});
  } else if (job.state == JobStateAtPrinter::stopped) {
    show_delay(PrinterDelay{true, reasons("printer-stopped"),
                            about_printer("has stopped in the middle of the job" + words)});
  } else if (job.state == JobStateAtPrinter::pending && unchanged > settling_time) {
    show_delay(
        PrinterDelay{false, {"job-queued"}, about_printer("has the job, and has not started on it" + words)});
  } else {
    show_delay(std::nullopt);
  }
}

void IppLink::conclude(const PrinterJob& job, const Counts& total) {
  const bool with_errors = job.has_reason("job-completed-with-errors");
  const bool printed = job.state == JobStateAtPrinter::completed && !(with_errors && job.is_unreadable());
  // A printer ends a job whose document was cut short in either way, and that is not the document's fault.
  if (!printed && !transmission_.whole) send_again("did not get the whole job");
  stage_ = Stage::over;
  const std::string words = words_of(job, {});
  if (printed) {
    if (with_errors) warnings_.push_back(about_printer("has printed the job with errors" + words));
    return counter_.all_taken(total);
  }
  fate_ = PartFate::maybe_printed;
  const bool aborted = job.state != JobStateAtPrinter::canceled;
  if (aborted && job.is_unreadable() && job.impressions_completed.value_or(0) == 0) {
    fate_ = PartFate::not_printed;
    throw LanguageRefused(Failure(reason::unprintable, about_printer("could not read the job" + words)));
  }
  counter_.all_taken(total);
  if (!aborted)
    throw Failure::of_cancel(reason::canceled_at_printer, about_printer("cancelled the job" + words));
  throw Failure(job.is_unreadable() ? reason::unprintable : reason::aborted,
                about_printer("aborted the job" + words));
}

void IppLink::follow(const Counts& total) {
  if (!transmission_.can_be_traced()) give_up("has not confirmed the job, and cannot be asked about it");
  const Instant start = instant_now();
  Instant last_answer = start;
  Instant last_change = start;
  Instant next_printer_question = start + 500ms;
  JobStateAtPrinter last_state{};
  for (std::chrono::milliseconds pause = 10ms;; pause = std::min<std::chrono::milliseconds>(2 * pause, 1s)) {
    const std::optional<PrinterJob> job = look_for_job();
    const Instant now = instant_now();
    if (job) {
      // A printer that has been restarted gives its ids out again.
      if (!accepted_ && !client_.job_name().starts_with(job->name.value_or("")))
        give_up("now lists a different job under this job's number");
      if (transmission_.printer_job == 0) transmission_.printer_job = job->id;
      if (job->state >= JobStateAtPrinter::canceled) return conclude(*job, total);
      if (std::exchange(last_state, job->state) != job->state) last_change = now;
      if (!accepted_ && job->lacks_document() && now - last_change > settling_time)
        send_again("did not get the whole job");
      last_answer = now;
      show_state(*job, now - last_change);
    } else if (now - last_answer > longest_silence(uri_)) {
      counter_.all_taken(total);
      give_up(fmt::format("has not said for {} s what became of the job: it {}",
                          longest_silence(uri_).count(), trouble_));
    } else if (now - last_answer > settling_time) {
      show_delay(PrinterDelay{
          true,
          {std::string(reason::not_ready)},
          about_printer("has been sent the job, but it is not known whether it has printed: the printer " +
                        trouble_)});
    }
    heed_stop();
    if (job && now >= next_printer_question) {
      ask_printer_state();
      next_printer_question = now + 2s;
    }
    EventWaiter waiter;
    context_.steering.watch(waiter);
    waiter.within(pause);
    waiter.wait();
    context_.steering.advance();
    heed_stop();
  }
}

}  // namespace quire
