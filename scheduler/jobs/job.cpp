#include "scheduler/jobs/job.hpp"

namespace quire {

std::uint64_t Job::size() const {
  std::uint64_t total = 0;
  for (const auto& document : documents) total += document.size;
  return total;
}

JobAttributes Job::with_rules(const JobAttributes& attributes) const {
  return with_set(with_set(attributes, rules.set), placement ? placement->set : JobAttributes{});
}

const Holds* Job::holds() const {
  return std::visit(
      [](const auto& current) -> const Holds* {
        if constexpr (requires { current.holds; }) return &current.holds;
        return nullptr;
      },
      state);
}

const Lock* Job::lock() const {
  return holds() != nullptr && holds()->lock ? &*holds()->lock : nullptr;
}

const Retry* Job::retry() const {
  return std::visit(
      [](const auto& current) -> const Retry* {
        if constexpr (requires { current.retry; }) return current.retry ? &*current.retry : nullptr;
        return nullptr;
      },
      state);
}

const Ending* Job::ending() const {
  return std::visit(
      [](const auto& current) -> const Ending* {
        if constexpr (requires { current.ending; }) return &current.ending;
        return nullptr;
      },
      state);
}

}  // namespace quire
