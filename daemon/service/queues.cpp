#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "core/policy/document_format.hpp"
#include "daemon/log/log.hpp"
#include "daemon/printers/driver.hpp"
#include "daemon/service/print_service.hpp"
#include "daemon/service/rights.hpp"
#include "scheduler/request/offer.hpp"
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

std::map<std::string, Printer> driver_printers(const Settings& settings) {
  std::map<std::string, Printer> printers;
  for (const Queue& queue : settings.queues) {
    if (!queue.ppd.empty()) printers[queue.name] = printer_from_ppd(queue.ppd);
  }
  return printers;
}

const Queue& PrintService::queue(std::string_view name) const {
  try {
    return settings_->queue(name.empty() ? settings_->server.default_queue : name);
  } catch (const Failure& failure) {
    throw Refusal(Denial::not_found, failure.what());
  }
}

Printer PrintService::printer(const Queue& queue) const {
  if (!queue.ppd.empty()) return queue_printer(queue, driver_printers_.at(queue.name));
  const PrinterNews* news = watch_.news(queue.device.identity);
  return queue_printer(queue, news != nullptr ? news->printer : std::nullopt);
}

std::vector<std::string> PrintService::formats(const Queue& queue) {
  if (queue.merge) return {"text/csv", "text/plain"};
  using enum DocumentFormat;
  std::vector<std::string> types;
  for (const auto format : {pdf, pwg_raster, urf, jpeg, png, postscript, text})
    types.emplace_back(keyword(format));
  return types;
}

std::string PrintService::uuid(std::string_view subject) const {
  const std::string hex = to_hex(keyed_hash(secret_, "uuid " + ascii_lower(subject)));
  return fmt::format("{}-{}-4{}-8{}-{}", hex.substr(0, 8), hex.substr(8, 4), hex.substr(12, 3),
                     hex.substr(15, 3), hex.substr(18, 12));
}

QueueStatus PrintService::status(const Queue& queue) {
  const std::string& identity = queue.device.identity;
  watch_.refresh(identity);
  QueueStatus status{.paused = dispatcher_.paused(queue.name), .changed = revised_};
  bool running = false;
  for (const auto& [id, job] : ledger_.unfinished()) {
    if (job.facts.queue != queue.name) continue;
    ++status.jobs;
    running = running || job.state == JobState::processing;
    if (is_ready(job)) status.state = QueueState::processing;
  }
  if (running) status.state = QueueState::processing;
  if (const auto notice = notices_.find(queue.name);
      notice != notices_.end() && notice->second.until > current_time())
    note(status, {"identify-printer-requested"}, notice->second.message);
  if (status.paused) {
    note(status, {running ? "moving-to-paused" : "paused"}, "Paused by an administrator.");
    if (!running) status.state = QueueState::stopped;
  }
  const ServerLimits& limits = settings_->server.limits;
  if (ledger_.spool().free_bytes() < limits.free_space || std::ssize(ledger_.unfinished()) >= limits.jobs) {
    status.accepting = false;
    note(status, {"spool-area-full"}, "The spool is full.");
  }
  if (const PrinterNews* news = watch_.news(identity)) {
    note(status, news->status.reasons, news->status.message);
    if (!news->trouble.empty()) note(status, {"offline-report"}, news->trouble);
    if (news->status.stopped) status.state = QueueState::stopped;
    status.supplies = news->status.supplies;
    status.changed = std::max(status.changed, news->changed);
  }
  if (const DeviceNews* news = dispatcher_.news(identity)) {
    note(status, news->reasons, "");
    if (!news->trouble.empty()) note(status, {"connecting-to-device"}, news->trouble);
    status.changed = std::max(status.changed, news->changed);
  }
  return status;
}

void PrintService::set_paused(const Caller& caller, const Queue& queue, bool paused) {
  demand_admin(caller);
  dispatcher_.set_paused(queue.name, paused);
  log(Level::info,
      fmt::format("{} has {} the queue {}.", caller.name, paused ? "paused" : "resumed", queue.name));
}

void PrintService::identify(const Caller& caller, const Queue& queue, const std::string& message) {
  demand_right_to_print(caller, queue);
  const std::string text =
      fmt::format("{} is looking for {}. {}", caller.name, queue.name, clean_text(message, 127));
  notices_[queue.name] = {std::string(trim(text)), current_time() + std::chrono::minutes(1)};
}

}  // namespace quire
