#include "daemon/assess/inspection.hpp"

#include <algorithm>
#include "daemon/chain/document_options.hpp"
#include "daemon/chain/job_run.hpp"
#include "daemon/chain/survey.hpp"
#include "scheduler/request/document_options.hpp"
#include "scheduler/routing/rules.hpp"

namespace quire {
namespace {

SurveyDepth depth_for(const Fleet& fleet, const Queue& queue) {
  if (counts_color(fleet, queue)) return SurveyDepth::each_color;
  // A route may lead to a pool.
  const bool routes = std::any_of(queue.rules.begin(), queue.rules.end(),
                                  [](const JobRule& rule) { return !rule.route.empty(); });
  return queue.is_pool() || routes ? SurveyDepth::any_color : SurveyDepth::no_color;
}

}  // namespace

DocumentFacts inspect_job(const Fleet& fleet, const Queue& queue, const UnboundJob& job,
                          ChainControl& control) {
  ChainJob chain = job.chain;
  const Printer printer = fleet.printer(queue);
  const auto bind = [&](const JobAttributes& options) {
    chain.ticket = resolve_with_document(queue, printer, job.facts, job.attributes, options).ticket;
    chain.ticket.document_passwords = job.document_passwords;
  };
  bind({});
  check_policy_files(chain.ticket);
  DocumentFacts facts{.options = read_document_options(chain, control)};
  bind(facts.options);
  const FilterReport report = survey_job(chain, control, depth_for(fleet, queue));
  facts.pages = report.counts.pages;
  facts.page_sizes = report.page_sizes;
  // Ranges apply to each document, and only the sum of their pages is known.
  for (int page = 1; page <= facts.pages; ++page)
    facts.selected_pages += chain.documents.size() > 1 || selects(chain.ticket.page_ranges, page) ? 1 : 0;
  const Amounts printed = Charge::of(report.sides, std::nullopt).total();
  facts.sides = static_cast<int>(printed.sides);
  facts.color_sides = static_cast<int>(printed.color_sides);
  for (const auto& document : chain.documents)
    facts.formats.emplace_back(
        chain.ticket.merge ? report.format : std::string(keyword(recognise_document(document).format)));
  return facts;
}

Charge charge_for(const ChainJob& job, const std::optional<Prices>& prices, ChainControl& control) {
  const bool color = job.ticket.output.color_mode == ColorMode::color;
  return Charge::of(survey_job(job, control, color ? SurveyDepth::each_color : SurveyDepth::no_color).sides,
                    prices);
}

std::string cost_text(const Charge& charge, const std::optional<Prices>& prices) {
  return prices ? money_text(charge.total().cost, prices->currency) : "";
}

}  // namespace quire
