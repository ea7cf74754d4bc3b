#include "daemon/cli/printing/render.hpp"

#include <fmt/core.h>

#include <deque>
#include <nlohmann/json.hpp>

#include "conf/settings/settings.hpp"
#include "core/base/text.hpp"
#include "daemon/chain/command.hpp"
#include "daemon/chain/document_options.hpp"
#include "daemon/chain/plan.hpp"
#include "daemon/printers/ask.hpp"
#include "scheduler/request/document_options.hpp"
#include "scheduler/request/offer.hpp"
#include "scheduler/request/resolve.hpp"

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

TicketMaker ticket_maker(const RenderRequest& request, std::vector<std::string>& warnings) {
  const Settings settings = load_settings(request.settings);
  Queue queue = settings.queue(request.queue.empty() ? settings.server.default_queue : request.queue);
  warnings = settings.warnings.at(queue.name);
  if (!request.ppd.empty()) queue.ppd = std::filesystem::absolute(request.ppd);
  const std::filesystem::path first = request.inputs.front();
  const JobFacts job{.id = JobId{request.job},
                     .user = request.user.value_or(login_name()),
                     .title = request.title.value_or(first == "-" ? "(stdin)" : first.filename().string()),
                     .host = request.host,
                     .trace = "0000-0000-0000"};
  JobAttributes attributes = attributes_from(request.options);
  std::vector<std::string> passwords;
  if (auto password = attributes.extract("document-password")) passwords.push_back(password.mapped());
  const Printer printer = queue_printer(queue, describe_printer(queue, warnings));
  const Resolution resolution = resolve_ticket(queue, printer, job, attributes);
  for (const auto& each : resolution.objections()) {
    if (each.objection != Objection::substituted) throw Failure(each.sentence);
    warnings.push_back(each.sentence);
  }
  return [=](const JobAttributes& from_document, bool gray) {
    Ticket ticket =
        resolve_with_document(queue, printer, job, gray ? in_gray(attributes) : attributes, from_document)
            .ticket;
    ticket.document_passwords = passwords;
    return ticket;
  };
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
  const auto make_ticket = ticket_maker(request, warnings);
  ChainJob job{make_ticket({}, false)};
  std::deque<InputFile> inputs;
  for (const auto& input : request.inputs) {
    job.documents.push_back(inputs.emplace_back(input).path());
    std::error_code ignored;
    if (std::filesystem::equivalent(input, request.output, ignored) &&
        std::filesystem::is_regular_file(input))
      throw Failure(fmt::format("The output would replace the document {}.", input));
  }
  const FilterReport report = run_into(request.output, [&](int output, ChainControl& control) {
    job.ticket = ticket_for_documents(job, control, make_ticket);
    ChainResult result = render_job(job, output, control);
    result.report.warnings.insert(result.report.warnings.begin(), warnings.begin(), warnings.end());
    return result;
  });
  if (request.json)
    fmt::print("{}\n",
               summary_of(job.ticket, report).dump(2, ' ', false, nlohmann::json::error_handler_t::replace));
}

}  // namespace quire
