#include "daemon/cli/printing/render.hpp"

#include <fmt/core.h>

#include <deque>
#include <nlohmann/json.hpp>

#include "conf/settings/settings.hpp"
#include "core/base/text.hpp"
#include "daemon/assess/dry_run.hpp"
#include "daemon/chain/command.hpp"
#include "daemon/chain/plan.hpp"
#include "daemon/cli/progress/progress_line.hpp"
#include "daemon/printers/ask.hpp"
#include "scheduler/request/resolve.hpp"
#include "scheduler/routing/rules.hpp"

namespace quire {
namespace {

/// As with lp, one -o may hold several attributes.
JobAttributes attributes_from(const std::vector<std::string>& options) {
  JobAttributes attributes;
  for (const auto& option : options) {
    if (option.find('=') == std::string::npos || option.starts_with('='))
      throw Failure(fmt::format("-o {} is not of the form NAME=VALUE.", clean_text(option, 80)));
    // A password may hold spaces and quotes.
    if (std::string_view password = option; take_prefix(password, "document-password=")) {
      attributes["document-password"] = password;
      continue;
    }
    for (const auto& [name, value] : parse_attributes(option)) attributes[ascii_lower(name)] = value;
  }
  return attributes;
}

/// A job that has been found good as far as its request goes.
struct VettedJob {
  Queue queue;
  Fleet fleet;
  Caller sender;
  UnboundJob job;
  bool has_quota = false;
};

VettedJob vet_job(const RenderRequest& request, std::vector<std::string>& warnings) {
  const Settings settings = load_settings(request.settings);
  check_rules(settings);
  Queue queue = settings.queue(request.queue.empty() ? settings.server.default_queue : request.queue);
  warnings = settings.warnings.at(queue.name);
  if (!request.ppd.empty()) queue.ppd = std::filesystem::absolute(request.ppd);
  Fleet fleet(queue, [&](const std::string& name) {
    const auto reached = std::make_shared<const Queue>(name == queue.name ? queue : settings.queue(name));
    return Fleet::Entry{reached, describe_printer(*reached, warnings)};
  });
  const std::filesystem::path first = request.inputs.front();
  const JobFacts job{.id = JobId{request.job},
                     .user = request.user.value_or(login_name()),
                     .title = request.title.value_or(first == "-" ? "(stdin)" : first.filename().string()),
                     .host = request.host,
                     .trace = "0000-0000-0000"};
  JobAttributes attributes = attributes_from(request.options);
  std::vector<std::string> passwords;
  if (auto password = attributes.extract("document-password")) passwords.push_back(password.mapped());
  const Resolution resolution = resolve_ticket(queue, fleet.printer(queue), job, attributes);
  for (const auto& each : resolution.objections()) {
    if (each.objection != Objection::substituted) throw Failure(each.sentence);
    warnings.push_back(each.sentence);
  }
  // The command needs no daemon and trusts whoever can read the settings, so it asks for no proof.
  const Caller sender{.name = job.user,
                      .proof = Proof::password,
                      .groups = request.groups,
                      .host = job.host,
                      .confidential = true};
  const bool has_quota = std::any_of(settings.quotas.begin(), settings.quotas.end(), [&](const Quota& quota) {
    return quota.covers(sender.name, sender.groups);
  });
  return {std::move(queue), std::move(fleet), sender, {{}, job, attributes, passwords}, has_quota};
}

nlohmann::ordered_json summary_of(const Ticket& ticket, const FilterReport& report) {
  return {{"pages", report.counts.pages},
          {"sheets", report.counts.sheets},
          {"impressions", report.counts.impressions},
          {"sides", keyword(ticket.layout.sides)},
          {"copies", ticket.output.copies},
          {"media", ticket.output.media.name},
          {"color_mode", keyword(ticket.output.color_mode)},
          {"format", ticket.ppd.empty() ? keyword(ticket.output.language) : "ppd"},
          {"content_type", plan_job(ticket).content_type},
          {"document_format", report.format},
          {"warnings", report.warnings}};
}

}  // namespace

void render_command(const RenderRequest& request) {
  if (request.json && request.output == "-")
    throw Failure("--json and --output - cannot share standard output.");
  // Warnings are printed only after success, so that a failure has exactly one message.
  std::vector<std::string> warnings;
  VettedJob vetted = vet_job(request, warnings);
  ChainJob& job = vetted.job.chain;
  DryRun plan;
  std::deque<InputFile> inputs;
  for (const auto& input : request.inputs) {
    job.documents.push_back(inputs.emplace_back(input).path());
    std::error_code ignored;
    if (std::filesystem::equivalent(input, request.output, ignored) &&
        std::filesystem::is_regular_file(input))
      throw Failure(fmt::format("The output would replace the document {}.", input));
  }
  const FilterReport report = run_into(request.output, [&](int output, ChainControl& control) {
    ProgressLine line;
    line.show("Reading the document");
    plan = dry_run(vetted.fleet, vetted.queue, vetted.sender, vetted.job, vetted.has_quota, control);
    job.ticket = plan.ticket;
    if (!plan.hold.empty()) warnings.push_back("The daemon would hold this job. " + plan.hold);
    const auto progress = [&](const FilterReport& so_far) {
      line.show(
          fmt::format("Pages read: {}. Sides written: {}.", so_far.counts.pages, so_far.counts.impressions));
    };
    ChainResult result = render_job(job, output, control, {.progress = progress});
    result.report.warnings.insert(result.report.warnings.begin(), warnings.begin(), warnings.end());
    return result;
  });
  if (!request.json) return;
  auto summary = summary_of(job.ticket, report);
  summary.update(dry_run_json(plan));
  fmt::print("{}\n", summary.dump(2, ' ', false, nlohmann::json::error_handler_t::replace));
}

}  // namespace quire
