#include "daemon/service/policies.hpp"

#include "core/base/text.hpp"
#include "daemon/log/log.hpp"
#include "scheduler/store/policy_record.hpp"

namespace quire {
namespace {

bool names_files(Queue queue) {
  bool found = false;
  for_each_policy_file(queue, [&](const std::filesystem::path& /*file*/) { found = true; });
  return found;
}

Policies::ByQueue make_policies(const Settings& settings, PolicyFiles& files) {
  Policies::ByQueue policies;
  for (Queue queue : settings.queues) {
    try {
      queue = files.keep_all(queue);
    } catch (const std::exception& error) {
      // The copies are tried again when the queue gets a job.
      log(Level::error, error.what());
    }
    policies[ascii_lower(queue.name)] = make_policy(queue, settings.server.state_dir);
  }
  return policies;
}

}  // namespace

void Policies::make_current(ByQueue policies) {
  for (auto& [name, policy] : policies) policy = share(policy);
  current_ = std::move(policies);
  ++reloads_;
}

void Policies::load(const Settings& settings) {
  make_current(make_policies(settings, folder_->policy_files()));
}

void Policies::reload(std::shared_ptr<const Settings> settings, std::function<void()> done) {
  const auto made = std::make_shared<ByQueue>();
  ++copying_;
  loop_.in_background(
      Lane::store,
      [folder = folder_, settings, made] { *made = make_policies(*settings, folder->policy_files()); },
      [this, made, done = std::move(done)] {
        --copying_;
        make_current(std::move(*made));
        done();
      });
}

void Policies::note_stored(const std::vector<std::string>& ids) {
  for (const auto& id : ids) all_.try_emplace(id);
}

SharedPolicy Policies::current(const std::string& queue) const {
  const auto found = current_.find(ascii_lower(queue));
  return found == current_.end() ? nullptr : found->second;
}

Task<SharedPolicy> Policies::refreshed(Queue queue) {
  if (!names_files(queue)) co_return current(queue.name);
  const unsigned reloads = reloads_;
  SharedPolicy made;
  ++copying_;
  try {
    co_await loop_.off_thread(
        Lane::store, [&] { made = make_policy(folder_->policy_files().keep_all(queue), state_dir_); });
  } catch (...) {
    --copying_;
    throw;
  }
  --copying_;
  made = share(made);
  if (reloads == reloads_) current_[ascii_lower(queue.name)] = made;
  co_return made;
}

SharedPolicy Policies::share(SharedPolicy policy) {
  SharedPolicy& known = all_[policy->id];
  if (!known) known = std::move(policy);
  return known;
}

SharedPolicy Policies::share(Queue queue) {
  return share(make_policy(std::move(queue), state_dir_));
}

void Policies::collect_garbage(Changes& changes) {
  if (copying_ > 0) return;
  std::erase_if(all_, [&](const auto& entry) {
    return entry.second.use_count() <= 1 && changes.forgotten_policies.insert(entry.first).second;
  });
  if (changes.forgotten_policies.empty()) return;
  // No record that names a file may outlive that file, even in a power cut.
  changes.durability = Durability::synced;
  auto& wanted = changes.wanted_files.emplace();
  for (const auto& [id, policy] : all_) {
    Queue queue = policy->queue;
    for_each_policy_file(queue, [&](const std::filesystem::path& file) { wanted.insert(file); });
  }
}

}  // namespace quire
