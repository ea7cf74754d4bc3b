#include "conf/settings/queue_links.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <set>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr std::size_t longest_route = 8;

const Queue& linked_queue(const Section& section, std::string_view key, const Settings& settings,
                          const std::string& name) {
  try {
    return settings.queue(name);
  } catch (const Failure& failure) {
    section.fail(key, failure.what());
  }
}

void link_members(const Section& section, const Settings& settings, Queue& pool) {
  std::set<std::string> seen;
  for (std::string& name : pool.pool) {
    const Queue& member = linked_queue(section, "pool", settings, name);
    if (member.is_pool())
      section.fail("pool", fmt::format("{} is a pool itself. Name its members instead.", member.name));
    name = member.name;
    if (!seen.insert(name).second) section.fail("pool", fmt::format("{} is named twice.", name));
  }
}

/// `path` ends with the queue whose routes are followed. No circle or long route starts at those in `sound`.
void follow_routes(const Section& queues, const Settings& settings, std::vector<std::string>& path,
                   std::set<std::pair<std::string, std::size_t>>& sound) {
  const Queue& queue = settings.queue(path.back());
  if (sound.contains({queue.name, path.size()})) return;
  for (std::size_t index = 0; index < queue.rules.size(); ++index) {
    const std::string& next = queue.rules[index].route;
    if (next.empty()) continue;
    const bool circle = std::count(path.begin(), path.end(), next) > 0;
    path.push_back(next);
    if (circle || path.size() > longest_route) {
      queues.table(queue.name)
          .tables("rule")
          .at(index)
          .fail("route",
                fmt::format("The routes make {}: {}.",
                            circle ? "a loop" : fmt::format("a chain of more than {} queues", longest_route),
                            join(path, " -> ")));
    }
    follow_routes(queues, settings, path, sound);
    path.pop_back();
  }
  sound.emplace(queue.name, path.size());
}

}  // namespace

void link_queues(const Section& queues, Settings& settings) {
  for (Queue& queue : settings.queues) {
    if (queue.is_pool()) link_members(queues.table(queue.name), settings, queue);
    for (std::size_t index = 0; index < queue.rules.size(); ++index) {
      if (std::string& route = queue.rules[index].route; !route.empty())
        route =
            linked_queue(queues.table(queue.name).tables("rule").at(index), "route", settings, route).name;
    }
  }
  std::set<std::pair<std::string, std::size_t>> sound;
  for (const Queue& queue : settings.queues) {
    std::vector<std::string> path{queue.name};
    if (!queue.rules.empty()) follow_routes(queues, settings, path, sound);
  }
}

std::vector<std::string> quota_warnings(const Settings& settings) {
  constexpr std::size_t most_named = 5;
  std::vector<std::string> unverified;
  for (const Queue& queue : settings.queues) {
    // A job that waits for its owner to sign in prints under the verified name.
    if (queue.access.proofs.empty() && !queue.access.secure_release) unverified.push_back(queue.name);
  }
  if (unverified.size() > most_named) {
    unverified[most_named] = fmt::format("and {} more", unverified.size() - most_named);
    unverified.resize(most_named + 1);
  }
  const bool priced = std::any_of(settings.queues.begin(), settings.queues.end(),
                                  [](const Queue& queue) { return queue.prices.has_value(); });
  std::vector<std::string> warnings;
  for (const Quota& quota : settings.quotas) {
    if (!unverified.empty())
      warnings.push_back(fmt::format(
          R"(The quota {} counts claimed names, so anyone can print on another user's allowance. Set "verify_by" on: {}.)",
          quota.name, join(unverified, ", ")));
    if (quota.cost && !priced)
      warnings.push_back(fmt::format("The quota {} limits the cost, but no queue has a price.", quota.name));
  }
  return warnings;
}

}  // namespace quire
