// This file implements the commands that talk to a running daemon.

#include <fmt/core.h>

#include <iostream>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "daemon/cli/admin/daemon_client.hpp"
#include "daemon/cli/admin/options.hpp"
#include "daemon/cli/admin/terminal.hpp"

namespace quire {
namespace {

using nlohmann::ordered_json;

struct QueueOptions : AdminOptions {
  std::string queue;
  std::vector<int> jobs;
  bool all = false;
  bool finished = false;
  bool password = false;
  bool off = false;
  std::string at;
  bool anyway = false;
};

void show_queues(const QueueOptions& options, ordered_json queues) {
  if (options.json) return print_json(queues);
  for (auto& queue : queues) {
    for (auto& supply : queue["supplies"]) {
      supply = cell_text(supply["name"]) +
               (supply["level"].is_null() ? "" : " " + cell_text(supply["level"]) + "%");
    }
  }
  print_table(queues, {"name", "state", "jobs", "device", "reasons", "supplies", "message"});
}

void show_jobs(const QueueOptions& options, const ordered_json& jobs) {
  if (options.json) return print_json(jobs);
  print_table(jobs, {"id", "queue", "user", "verified", "state", "submitted", "title", "message"});
}

/// Every job is tried, even after one has been refused.
void change_jobs(const QueueOptions& options, const std::string& command) {
  const Settings settings = load_settings(options.file);
  const std::string password = options.password ? read_password("The job's password: ") : "";
  ordered_json changed = ordered_json::array();
  std::vector<std::string> refusals;
  for (const int job : options.jobs) {
    try {
      changed.push_back(
          ask_daemon(settings, command,
                     {{"job", job}, {"password", password}, {"at", options.at}, {"anyway", options.anyway}}));
    } catch (const Failure& failure) {
      if (refusals.empty() || refusals.back() != failure.what()) refusals.emplace_back(failure.what());
    }
  }
  if (!changed.empty()) show_jobs(options, changed);
  if (!refusals.empty()) throw Failure(join(refusals, " "));
}

void add_printer_commands(CLI::App& app, const std::shared_ptr<QueueOptions>& options) {
  CLI::App& trust =
      add_admin_command(app, "trust", "Accept the changed certificate of a queue's printer", *options);
  trust.add_option("queue,-q,--queue", options->queue, "The queue")->required();
  trust.callback([=] {
    const ordered_json answer =
        ask_daemon(load_settings(options->file), "trust", {{"queue", options->queue}});
    if (options->json) return print_json(answer);
    fmt::print("The certificate with the SHA-256 fingerprint {} is now trusted.\n",
               cell_text(answer["fingerprint"]));
  });

  CLI::App& debug =
      add_admin_command(app, "debug", "Log a queue's IPP exchanges and its filters' lines", *options);
  debug.add_option("queue,-q,--queue", options->queue, "The queue")->required();
  debug.add_flag("--off", options->off, "Stop logging them");
  debug.callback([=] {
    const ordered_json queue =
        ask_daemon(load_settings(options->file), "debug", {{"queue", options->queue}, {"on", !options->off}});
    if (options->json) return print_json(queue);
    fmt::print("The debug log of {} is {}.\n", cell_text(queue["name"]), options->off ? "off" : "on");
  });
}

}  // namespace

void add_queue_commands(CLI::App& app) {
  const auto options = std::make_shared<QueueOptions>();
  const auto ask = [options](const std::string& command) {
    return ask_daemon(load_settings(options->file), command,
                      {{"queue", options->queue},
                       {"unfinished", options->all || !options->finished},
                       {"finished", options->all || options->finished}});
  };

  CLI::App& status = add_admin_command(app, "status", "Show the queues and their printers", *options);
  status.add_option("queue,-q,--queue", options->queue, "Only this queue");
  status.callback([=] { show_queues(*options, ask("status")); });

  CLI::App& jobs = add_admin_command(app, "jobs", "List the unfinished jobs", *options);
  jobs.add_option("queue,-q,--queue", options->queue, "Only this queue's");
  jobs.add_flag("--finished", options->finished, "List the finished jobs instead");
  jobs.add_flag("-a,--all", options->all, "List both");
  jobs.callback([=] { show_jobs(*options, ask("jobs")); });

  using Verb = std::pair<std::string, std::string>;
  for (const Verb& verb :
       {Verb{"cancel", "Cancel jobs"}, Verb{"hold", "Hold jobs until they are released"},
        Verb{"release",
             "Release held jobs, or print the back sides once the paper has been turned by hand"}}) {
    CLI::App& command = add_admin_command(app, verb.first, verb.second, *options);
    command.add_option("job", options->jobs, "The jobs' numbers")->required();
    if (verb.first == "release") {
      command.add_flag("--password", options->password, "Read the job's password from standard input");
      command.add_option("--at", options->at, "The member of the job's pool at which it is to print")
          ->type_name("QUEUE");
      command.add_flag("--anyway", options->anyway,
                       "Print it there even if that printer cannot do all of it");
    }
    command.callback([=] { change_jobs(*options, verb.first); });
  }
  for (const Verb& verb : {Verb{"pause", "Let a queue take jobs, but start none"},
                           Verb{"resume", "Let a paused queue print again"}}) {
    CLI::App& command = add_admin_command(app, verb.first, verb.second, *options);
    command.add_option("queue,-q,--queue", options->queue, "The queue")->required();
    command.callback([=] { show_queues(*options, ordered_json::array({ask(verb.first)})); });
  }
  add_printer_commands(app, options);
}

}  // namespace quire
