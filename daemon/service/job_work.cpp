#include "daemon/service/job_work.hpp"

#include "daemon/assess/inspection.hpp"
#include "daemon/chain/document_options.hpp"
#include "daemon/printers/driver.hpp"
#include "scheduler/request/bind.hpp"

namespace quire {
namespace {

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
    if (work.counted && !work.job.charge && !delivery.begun()) {
      const auto& prices = work.job.policy->queue.prices;
      const Charge charge = charge_for(chain, prices, control);
      work.reserve(charge);
      chain.ticket.job.cost = cost_text(charge, prices);
    }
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
    const UnboundJob job{{{}, work.documents, work.scratch, work.standby, work.budget},
                         work.job.facts,
                         work.attributes,
                         work.passwords.of(work.job.id())};
    const DocumentFacts facts = inspect_job(work.fleet.value(), work.job.policy->queue, job, control);
    return {facts.formats.back(), facts};
  } catch (const std::exception& error) {
    return {.result = problem_of(error)};
  }
}

}  // namespace quire
