#include "daemon/service/debug_switches.hpp"

#include <fmt/core.h>
#include <set>
#include <utility>
#include "core/base/text.hpp"
#include "daemon/log/log.hpp"

namespace quire {

DebugSwitches::Switch DebugSwitches::switch_in(std::map<std::string, Switch>& switches,
                                               const std::string& name) {
  Switch& found = switches[ascii_lower(name)];
  if (!found) found = std::make_shared<std::atomic<bool>>(false);
  return found;
}

void DebugSwitches::configure(std::shared_ptr<const Settings> settings) {
  settings_ = std::move(settings);
  for (const Queue& queue : settings_->queues) {
    if (std::exchange(configured_[ascii_lower(queue.name)], queue.debug) != queue.debug)
      *switch_in(queues_, queue.name) = queue.debug;
  }
  update_printers();
}

void DebugSwitches::set(const std::string& queue, bool on) {
  *switch_in(queues_, queue) = on;
  update_printers();
}

bool DebugSwitches::is_on(const std::string& queue) {
  return *switch_in(queues_, queue);
}

void DebugSwitches::update_printers() {
  std::set<Switch> wanted;
  for (const Queue& queue : settings_->queues) {
    if (is_on(queue.name)) wanted.insert(switch_in(printers_, queue.device.identity));
  }
  for (const auto& [identity, each] : printers_) *each = wanted.contains(each);
}

DebugLog DebugSwitches::for_job(const JobFacts& job) {
  return {switch_in(queues_, job.queue), [job](std::string_view line) { log(Level::debug, job, line); }};
}

DebugLog DebugSwitches::for_printer(const std::string& identity) {
  return {switch_in(printers_, identity),
          [identity](std::string_view line) { log(Level::debug, fmt::format("{}: {}", identity, line)); }};
}

}  // namespace quire
