#include "daemon/chain/document_options.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include "core/base/text.hpp"
#include "core/policy/placeholders.hpp"
#include "core/system/installed.hpp"
#include "daemon/chain/job_run.hpp"
#include "daemon/chain/survey.hpp"

namespace quire {
void check_policy_files(Ticket ticket) {
  const auto check = [](const std::filesystem::path& file) {
    try {
      Descriptor::open(file, O_RDONLY | O_NONBLOCK);
    } catch (const Failure& failure) {
      throw failure.blamed_on_policy(fmt::format("{} The queue's settings name that file.", failure.what()));
    }
  };
  for_each_file(ticket, check);
  const auto names_images = [](const Frame& frame) {
    return frame.kind == FrameKind::image && !placeholders_in(frame.pattern).empty();
  };
  if (ticket.merge && std::any_of(ticket.merge->frames.begin(), ticket.merge->frames.end(), names_images))
    check(ticket.merge->image_folder);
}

JobAttributes read_document_options(const ChainJob& job, ChainControl& control) {
  JobAttributes options;
  if (job.documents.size() != 1 || job.ticket.merge) return options;
  const auto note = [&](std::string_view line) {
    if (take_prefix(line, "DEBUG: quire-option ")) options.merge(parse_attributes(line));
  };
  const ChainResult result = run_guarded(job, control, {}, [&](JobRun& run) {
    run.await_formats();
    const Recognised document = recognise_document(job.documents.front());
    if (document.format != DocumentFormat::postscript &&
        (document.format != DocumentFormat::pdf || document.offset == 0))
      return;
    const std::vector<Stage> stages{{filter_path("quire-options")}};
    const Descriptor nowhere = Descriptor::open("/dev/null", O_WRONLY);
    PlainOutlet outlet(nowhere.get());
    run.settle(run_pipeline({job.ticket, stages, job.documents, job.scratch, run.grants, 0, {}, note}, outlet,
                            run.steering));
  });
  if (result.problem) throw Failure(*result.problem);
  return options;
}

Ticket ticket_for_documents(ChainJob job, ChainControl& control, const TicketMaker& make) {
  job.ticket = make({}, false);
  const JobAttributes options = read_document_options(job, control);
  if (!options.empty()) job.ticket = make(options, false);
  const Output& output = job.ticket.output;
  // A printer that only the PDF itself can tell has nothing to learn from a job that is grey already.
  const bool can_be_told = output.language != Language::pdf || !output.color_in_document;
  return output.gray_if_colorless && can_be_told && is_colorless(job, control) ? make(options, true)
                                                                               : job.ticket;
}

}  // namespace quire
