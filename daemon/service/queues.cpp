#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "core/policy/document_format.hpp"
#include "daemon/delivery/backend_link.hpp"
#include "daemon/log/log.hpp"
#include "daemon/service/print_service.hpp"
#include "scheduler/access/access.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {
namespace {

void note(QueueStatus& status, const std::vector<std::string>& reasons, const std::string& message) {
  for (const auto& reason : reasons) {
    if (std::count(status.reasons.begin(), status.reasons.end(), reason) == 0)
      status.reasons.push_back(reason);
  }
  if (status.message.empty()) status.message = message;
}

}  // namespace

const Queue& PrintService::queue(std::string_view name) const {
  try {
    return settings()->queue(name.empty() ? settings()->server.default_queue : name);
  } catch (const Failure& failure) {
    throw Refusal(Denial::not_found, failure.what());
  }
}

Printer PrintService::printer(const Queue& queue) const {
  return spooler_.fleet(queue).printer(queue);
}

std::vector<std::string> PrintService::formats(const Queue& queue) {
  if (queue.merge) return {"text/csv", "text/plain"};
  using enum DocumentFormat;
  std::vector<std::string> types;
  for (const auto format : {pdf, pwg_raster, urf, jpeg, png, postscript, text, tiff, webp, heic})
    types.emplace_back(keyword(format));
  return types;
}

std::string PrintService::uuid(std::string_view subject) const {
  const std::string hex = to_hex(keyed_hash(secret_, "uuid " + ascii_lower(subject)));
  return fmt::format("{}-{}-4{}-8{}-{}", hex.substr(0, 8), hex.substr(8, 4), hex.substr(12, 3),
                     hex.substr(15, 3), hex.substr(18, 12));
}

void PrintService::note_members(const Queue& pool, QueueStatus& status) {
  const auto is_out = [&](const std::string& member) {
    return spooler_.pools().health(queue(member), current_time()) != MemberOutlook::Health::well;
  };
  if (std::all_of(pool.pool.begin(), pool.pool.end(), is_out))
    note(status, {"offline-report"}, "No printer of the pool is ready.");
}

QueueStatus PrintService::status(const Queue& queue) {
  const std::string& identity = queue.device.identity;
  spooler_.monitor().refresh(identity);
  QueueStatus status{.paused = spooler_.paused(queue.name),
                     .changed = std::max(revised_, spooler_.state_changed(identity))};
  bool running = false;
  for (const auto& [id, job] : spooler_.jobs().unfinished()) {
    if (job.facts.queue != queue.name && job.facts.printer != queue.name) continue;
    ++status.jobs;
    running = running || job.running();
    if (is_in_line(job)) status.state = QueueState::processing;
  }
  if (running) status.state = QueueState::processing;
  if (const auto notice = notices_.find(queue.name);
      notice != notices_.end() && notice->second.until > current_time())
    note(status, {"identify-printer-requested"}, notice->second.message);
  if (status.paused) {
    note(status, {running ? "moving-to-paused" : "paused"}, "Paused by an administrator.");
    if (!running) status.state = QueueState::stopped;
  }
  if (const Job* job = spooler_.jobs().running_at(identity);
      job != nullptr && job->is<state::AwaitingTurn>()) {
    note(status, {"media-needed-report"},
         fmt::format("The printer is waiting for the pile of job {} to be turned.", job->number()));
    if (status.state == QueueState::idle) status.state = QueueState::processing;
  }
  if (const std::string missing = missing_backend(queue.device); !missing.empty())
    note(status, {"cups-missing-filter-warning"}, missing);
  if (const std::string* reason = spooler_.rejection(queue.name)) {
    status.accepting = false;
    note(status, {}, reason->empty() ? "It is not accepting jobs." : *reason);
  }
  const ServerLimits& limits = settings()->server.limits;
  if (spooler_.spool().free_bytes() < limits.free_space || spooler_.jobs().is_full(limits.jobs)) {
    status.accepting = false;
    note(status, {"spool-area-full"}, "The spool is full.");
  }
  if (const MonitoredPrinter* known = spooler_.monitor().find(identity)) {
    note(status, known->status.reasons, known->status.message);
    if (!known->trouble.empty()) note(status, {"offline-report"}, known->trouble);
    if (known->status.stopped) status.state = QueueState::stopped;
    status.supplies = known->status.supplies;
    status.changed = std::max(status.changed, known->changed);
  }
  if (queue.is_pool()) note_members(queue, status);
  if (const DeviceCondition* known = spooler_.condition(identity)) {
    note(status, known->reasons, "");
    if (!known->trouble.empty()) note(status, {"connecting-to-device"}, known->trouble);
  }
  return status;
}

Task<> PrintService::set_paused(const Caller& caller, std::string name, bool paused) {
  const Queue& target = queue(name);
  enforce(check_access(caller, QueueAction::administer, target));
  spooler_.set_paused(target.name, paused);
  log(Level::info,
      fmt::format("{} has {} the queue {}.", caller.name, paused ? "paused" : "resumed", target.name));
  co_await confirm();
}

Task<> PrintService::set_rejecting(const Caller& caller, std::string name,
                                   std::optional<std::string> reason) {
  const Queue& target = queue(name);
  enforce(check_access(caller, QueueAction::administer, target));
  spooler_.set_rejection(target.name, reason ? std::optional(clean_text(*reason)) : std::nullopt);
  log(Level::info, fmt::format("{} has made the queue {} {} jobs.", caller.name, target.name,
                               reason ? "reject" : "accept"));
  co_await confirm();
}

Task<std::string> PrintService::trust_printer(const Caller& caller, std::string name) {
  enforce(check_access(caller, QueueAction::administer, queue(name)));
  const Device device = queue(name).device;
  const std::filesystem::path folder = spooler_.certificates();
  std::string fingerprint;
  if (device.speaks_ipp() && device.authority.empty())
    co_await loop_.off_thread(
        Lane::disk, [&] { fingerprint = accept_changed_certificate(parse_printer_uri(device.uri), folder); });
  if (fingerprint.empty())
    throw Refusal(Denial::not_possible,
                  fmt::format("The printer at {} has shown no changed certificate.", device.identity));
  log(Level::info,
      fmt::format("{} has accepted the certificate {} for {}.", caller.name, fingerprint, device.identity));
  spooler_.monitor().ask(device.identity);
  spooler_.retry_now(device.identity);
  co_return fingerprint;
}

void PrintService::set_debug(const Caller& caller, const Queue& queue, bool on) {
  enforce(check_access(caller, QueueAction::administer, queue));
  spooler_.debug_switches().set(queue.name, on);
  log(Level::info,
      fmt::format("{} has switched the debug log of {} {}.", caller.name, queue.name, on ? "on" : "off"));
}

void PrintService::identify(const Caller& caller, const Queue& queue, const std::string& message) {
  enforce(check_access(caller, QueueAction::submit, queue));
  const std::string text =
      fmt::format("{} is looking for {}. {}", caller.name, queue.name, clean_text(message, 127));
  notices_[queue.name] = {std::string(trim(text)), current_time() + std::chrono::minutes(1)};
}

}  // namespace quire
