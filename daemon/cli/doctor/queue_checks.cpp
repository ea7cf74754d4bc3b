#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>
#include <deque>
#include <future>

#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "daemon/chain/run.hpp"
#include "daemon/cli/doctor/checks.hpp"
#include "daemon/cli/progress/progress_line.hpp"
#include "daemon/delivery/backend_link.hpp"
#include "daemon/printers/ask.hpp"
#include "daemon/printers/driver.hpp"
#include "scheduler/request/offer.hpp"
#include "scheduler/request/resolve.hpp"

namespace quire {
namespace {

/// Asking a printer that is off takes seconds, so this many are asked at a time.
constexpr std::size_t printers_at_once = 32;

struct Reached {
  Finding finding;
  std::optional<Printer> answer;
};

Reached judge_answer(const PrinterAnswer& answer) {
  const auto& [printer, status] = answer;
  const std::string name = printer.make_and_model.empty() ? "The printer" : printer.make_and_model;
  const auto has = [&](std::string_view ending) {
    return std::any_of(answer.status.reasons.begin(), answer.status.reasons.end(),
                       [&](const std::string& each) { return each.ends_with(ending); });
  };
  const std::string reasons = status.reasons.empty() ? "" : " It reports " + join(status.reasons, ", ") + ".";
  if (status.stopped)
    return {{Verdict::fault, "", name + " has stopped." + reasons,
             "Look at its display, its paper and its toner."},
            printer};
  if (has("-error") || has("-warning"))
    return {
        {Verdict::warning, "", name + " answers." + reasons, "Look at its display, its paper and its toner."},
        printer};
  return {{Verdict::ok, "", name + " answers."}, printer};
}

Reached reach_printer(const Device& device, const Settings& settings) {
  if (const std::string missing = missing_backend(device); !missing.empty())
    return {{Verdict::fault, "", missing, "Install it, or give the queue another device."}};
  if (device.transport == Transport::backend)
    return {{Verdict::warning, "", fmt::format("{} can be tried only by printing.", device.identity),
             "Run `quire test-page` for this queue."}};
  if (device.transport == Transport::dir) {
    const auto folder = nearest_existing(device.folder);
    if (is_directory(folder) && access(folder.c_str(), W_OK | X_OK) == 0)
      return {{Verdict::ok, "", fmt::format("Its jobs go into the folder {}.", device.folder.string())}};
    return {{can_use_state_folder(settings) ? Verdict::fault : Verdict::warning, "",
             fmt::format("The folder {} cannot be written.", device.folder.string()),
             "Make it a folder that the daemon's user owns."}};
  }
  try {
    if (!device.speaks_ipp()) {
      knock_at_printer(device.uri);
      return {{Verdict::ok, "", fmt::format("{} takes connections.", device.identity)}};
    }
    const auto known = settings.server.state_dir / "printers";
    return judge_answer(
        ask_printer({parse_printer_uri(device.uri),
                     {device.authority, access(known.c_str(), R_OK | W_OK) == 0 ? known : ""}}));
  } catch (const Failure& failure) {
    return {
        {Verdict::fault, "", failure.what(),
         R"(Check that the printer is on, and that the queue's "device" is the address that `quire discover` lists for it.)"}};
  }
}

/// Runs the filters as for a job, which tries the marks' files, the fonts and a vendor's driver. Throws a
/// Failure.
void make_trial_page(const Queue& queue, const std::optional<Printer>& answer) {
  const ScratchFolder folder;
  ChainJob job{.documents = {folder.path() / "trial"}};
  write_all(Descriptor::open(job.documents.front(), O_WRONLY | O_CREAT).get(), "A trial page.\n");
  const Printer printer = queue_printer(queue, queue.ppd.empty() ? answer : printer_from_ppd(queue.ppd));
  if (queue.ppd.empty() && printer.languages.empty())
    throw Failure(
        "The printer takes no language that Quire writes, so the queue needs its vendor's driver as "
        "\"ppd\".");
  const Resolution resolution =
      resolve_ticket(queue, printer, {.user = "doctor", .queue = queue.name, .trace = "0000-0000-0000"}, {});
  if (const Unsupported* refusal = resolution.refusal()) throw Failure(refusal->sentence);
  job.ticket = resolution.ticket;
  job.ticket.merge.reset();
  ChainControl control;
  const ChainResult result =
      render_job(job, Descriptor::open(folder.path() / "output", O_WRONLY | O_CREAT).get(), control);
  if (result.problem) throw Failure(*result.problem);
}

std::map<std::string, Reached> reach_printers(const Settings& settings) {
  std::map<std::string, Reached> reached;
  std::deque<std::pair<std::string, std::future<Reached>>> asked;
  const auto wait_for_all_but = [&](std::size_t left) {
    for (; asked.size() > left; asked.pop_front()) reached[asked.front().first] = asked.front().second.get();
  };
  for (const Queue& queue : settings.queues) {
    if (queue.is_pool() || !reached.try_emplace(queue.device.identity).second) continue;
    asked.emplace_back(queue.device.identity, std::async(std::launch::async, reach_printer,
                                                         std::cref(queue.device), std::cref(settings)));
    wait_for_all_but(printers_at_once);
  }
  wait_for_all_but(0);
  return reached;
}

}  // namespace

void check_queues(const Settings& settings, Findings& findings) {
  ProgressLine progress;
  progress.show("Asking the printers");
  const auto printers = reach_printers(settings);
  for (const Queue& queue : settings.queues) {
    progress.show(&queue - settings.queues.data(), std::ssize(settings.queues), "queues");
    const std::string subject = "queue " + queue.name;
    const Reached reached =
        queue.is_pool() ? Reached{{Verdict::ok, "", "It is a pool of " + join(queue.pool, ", ") + "."}}
                        : printers.at(queue.device.identity);
    findings.emplace_back(reached.finding).subject = subject;
    for (const auto& sentence : settings.warnings.at(queue.name))
      findings.push_back({Verdict::warning, subject, sentence, "Change the queue's settings to match."});
    try {
      make_trial_page(queue, reached.answer);
    } catch (const Failure& failure) {
      findings.push_back({Verdict::fault, subject,
                          fmt::format("A trial page could not be made. {}", failure.what()),
                          "Mend that, and try the queue with `quire render`."});
    }
  }
}

}  // namespace quire
