#pragma once

#include <map>
#include <memory>
#include <string>
#include "conf/settings/settings.hpp"
#include "core/ticket/ticket.hpp"
#include "daemon/printers/debug_log.hpp"

namespace quire {

/// Which queues have their debug log on. A printer's own exchanges are logged if any of its queues has.
class DebugSwitches {
 public:
  /// A queue whose `debug` key has changed, or is new, goes by that key from now on.
  void configure(std::shared_ptr<const Settings> settings);
  void set(const std::string& queue, bool on);
  [[nodiscard]] bool is_on(const std::string& queue);

  DebugLog for_job(const JobFacts& job);
  DebugLog for_printer(const std::string& identity);

 private:
  using Switch = std::shared_ptr<std::atomic<bool>>;

  static Switch switch_in(std::map<std::string, Switch>& switches, const std::string& name);
  void update_printers();

  std::shared_ptr<const Settings> settings_;
  std::map<std::string, bool> configured_;
  std::map<std::string, Switch> queues_;
  std::map<std::string, Switch> printers_;
};

}  // namespace quire
