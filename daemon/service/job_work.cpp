#include "daemon/service/job_work.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include "core/policy/placeholders.hpp"
#include "daemon/chain/document_options.hpp"
#include "daemon/printers/driver.hpp"
#include "scheduler/request/bind.hpp"

namespace quire {
namespace {

/// A file is missing if it could not be read when the job was accepted, or if its copy has been removed.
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

Ticket ticket_of(const JobWork& work, ChainControl& control) {
  const Job& job = work.job;
  if (job.delivery.in_transit && job.delivery.in_transit->ticket) return *job.delivery.in_transit->ticket;
  if (job.delivery.ticket) return *job.delivery.ticket;
  const Queue& policy = job.policy->queue;
  const auto printer = policy.ppd.empty() ? work.printer : printer_from_ppd(policy.ppd);
  const auto bind = [&](const JobAttributes& from_document, bool gray) {
    Ticket ticket = bind_ticket(policy, printer, job.facts, gray ? in_gray(work.attributes) : work.attributes,
                                from_document);
    ticket.document_passwords = work.passwords.of(job.id());
    return ticket;
  };
  return ticket_for_documents({{}, work.documents, work.scratch, work.standby, work.budget}, control, bind);
}

}  // namespace

DeliveryResult attempt_printing(const JobWork& work, ChainControl& control,
                                const DeliveryObserver& observer) {
  const Delivery& delivery = work.job.delivery;
  try {
    ChainJob chain{ticket_of(work, control), work.documents, work.scratch, work.standby, work.budget};
    chain.ticket.document_passwords = work.passwords.of(work.job.id());
    check_policy_files(chain.ticket);
    return deliver(chain,
                   {work.job.policy->queue.device, work.certificates, delivery.position, delivery.in_transit},
                   control, observer);
  } catch (const std::exception& error) {
    return failed_start(error);
  }
}

DeliveryResult failed_start(const std::exception& error) {
  // If an earlier attempt has left a job at the printer, nothing new is known of it.
  return {.chain = {.problem = problem_of(error)}, .fate = PartFate::at_printer};
}

event::Inspected inspect_documents(const JobWork& work, ChainControl& control) {
  try {
    Ticket ticket = inspection_ticket(work.job.policy->queue, work.job.facts, work.attributes);
    ticket.document_passwords = work.passwords.of(work.job.id());
    check_policy_files(ticket);
    const Descriptor nowhere = Descriptor::open("/dev/null", O_WRONLY);
    const ChainResult result = run_filter(
        {.filter = "quire-compose", .job = {ticket, work.documents, work.scratch}, .options = "inspect"},
        nowhere.get(), control, {.debug = work.debug});
    if (result.problem) return {result.report.format, *result.problem};
    return {result.report.format, DocumentFacts{result.report.counts.pages, result.report.page_sizes}};
  } catch (const std::exception& error) {
    return {.result = problem_of(error)};
  }
}

}  // namespace quire
