// The members of PrintService that move a job, change its attributes or print it again.

#include <fcntl.h>
#include <fmt/core.h>
#include "core/base/text.hpp"
#include "daemon/log/log.hpp"
#include "daemon/service/file_body.hpp"
#include "daemon/service/print_service.hpp"

namespace quire {

Task<std::vector<Unsupported>> PrintService::amend(const Caller& caller, JobId id, JobChange wanted) {
  authorize(caller, JobAction::change, job(id));
  std::vector<Unsupported> passed_over;
  if (!wanted.queue.empty() || wanted.title || !wanted.attributes.empty()) {
    // A try at a printer that is off is soon over, and such a job is the one that people want to move.
    co_await await_job(id, std::chrono::seconds(5), [](const Job& found) {
      return !found.is<state::Inspecting>() && (!found.is<state::Printing>() || found.delivery.begun());
    });
    const std::string name = queue(wanted.queue.empty() ? job(id).facts.queue : wanted.queue).name;
    const SharedPolicy policy = co_await spooler_.policies().refreshed(queue(name));
    const Job& found = job(id);
    authorize(caller, JobAction::change, found);
    // The job has to be one that its owner could have sent there, whoever is changing it.
    const Caller sender = sender_of(found);
    const JobRequest request{name, wanted.title.value_or(found.facts.title),
                             with_set(spooler_.request(id).all(), wanted.attributes)};
    const Resolution vetted = vet(sender, request);
    if (const Unsupported* refusal = vetted.refusal()) throw Refusal(Denial::unsupported, refusal->sentence);
    const std::string former = found.facts.queue;
    if (!found.is<state::Open, state::Held, state::Queued>())
      throw Refusal(Denial::not_possible,
                    fmt::format("Job {} can be changed only while it is waiting.", found.number()));
    spooler_.writer().save_request(id, StoredRequest::of(request.attributes, vetted));
    change(id, event::Resubmit{policy, vetted.ticket.job.title, queue_lock(sender, policy->queue.access)});
    log(Level::info, job(id).facts,
        former == name ? fmt::format("changed by {}.", caller.name)
                       : fmt::format("moved from {} by {}.", former, caller.name));
    passed_over = vetted.objections();
    std::erase_if(passed_over,
                  [&](const Unsupported& each) { return !wanted.attributes.contains(each.name); });
  }
  if (wanted.priority) change(id, event::SetPriority{*wanted.priority});
  co_await confirm();
  co_return passed_over;
}

Task<Job> PrintService::restart(const Caller& caller, JobId id) {
  const Job old = job(id);
  authorize(caller, JobAction::change, old);
  if (!old.is<state::Retained>() || old.documents.empty())
    throw Refusal(
        Denial::not_possible,
        old.ended()
            ? fmt::format(
                  R"(The documents of job {} have not been kept. The setting "keep_documents" says how long they are.)",
                  old.number())
            : fmt::format("Job {} has not ended.", old.number()));
  std::vector<Descriptor> files;
  for (const auto& path : spool().documents(old)) files.push_back(Descriptor::open(path, O_RDONLY));
  const Caller sender = sender_of(old);
  // The job may have had a password, which whoever claims its owner's name must not get round.
  const JobRequest request{.queue = old.facts.queue,
                           .title = old.facts.title,
                           .attributes = spooler_.request(id).all(),
                           .owner_releases = old.was_locked && !caller.signed_in(),
                           .size = old.size(),
                           .priority = old.priority};
  const Resolution vetted = vet(sender, request);
  const JobId fresh = co_await accept(sender, request, vetted);
  log(Level::info, job(fresh).facts,
      fmt::format("is job {} again, restarted by {}.", old.number(), caller.name));
  for (const Descriptor& file : files) {
    FileBody document(loop_, file);
    co_await upload(fresh, document, &file == &files.back(), false);
  }
  co_return job(fresh);
}

}  // namespace quire
