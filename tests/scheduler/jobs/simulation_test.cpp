// A seeded simulation of a whole server around the real scheduler and the real stored form of a job. The
// disk, the clients, the chains and the printers are models that fail at random.

#include <gtest/gtest.h>
#include <random>
#include "scheduler/jobs/policy_change.hpp"
#include "scheduler/jobs/scheduler.hpp"
#include "scheduler/store/job_record.hpp"
#include "tests/scheduler/jobs/example_jobs.hpp"

namespace quire {
namespace {

using namespace std::chrono_literals;

/// What outlasts the daemon.
struct SimulatedDisk {
  std::map<JobId, std::string> written;
  /// A power cut loses the records that were only written.
  std::map<JobId, std::string> synced;
  std::set<JobId> documents;
  std::map<JobId, std::vector<Job>> audit;
  std::map<std::string, SharedPolicy> policies;
  /// How often each job has been added to the usage.
  std::map<JobId, int> counted;
};

/// What people know of a job, whatever the server does.
struct Truth {
  bool acknowledged = false;
  bool broken = false;
  bool canceled = false;
  bool needs_release = false;
  /// How often the printer got some or all of it, and how many sheets that made.
  int transmissions = 0;
  int sheets = 0;
  bool printed = false;
  std::vector<std::string> allowed_users;
};

enum class Stage { started, asked_to_send, sending };

/// What the daemon has in memory.
struct SimulatedDaemon {
  Scheduler scheduler;
  std::set<JobId> unsaved;
  std::multiset<JobId> uncounted;
  bool sync = false;
  std::map<JobId, bool> settlements;
  std::set<JobId> awaiting_acknowledgement;
  std::set<JobId> awaiting_permission;
  std::map<JobId, Stage> attempts;
  std::set<JobId> inspections;
};

class Simulation {
 public:
  explicit Simulation(unsigned seed) : random_(seed) { reload(); }

  void run(int events) {
    while (events_ < events && !testing::Test::HasFailure()) step();
    calm_ = true;
    for (int round = 0; round < 100000 && !daemon_.scheduler.unfinished().empty(); ++round) step();
    EXPECT_TRUE(daemon_.scheduler.unfinished().empty());
    for (const auto& [id, truth] : truths_) check_end(id, truth);
  }

  std::map<std::string, int> seen;

 private:
  bool one_in(unsigned count) { return random_() % count == 0; }
  bool mishap(unsigned count) { return !calm_ && one_in(count); }

  void give(JobId id, const Event& event) {
    ++events_;
    const Job before = *daemon_.scheduler.find(id);
    const Scheduler::Result result = daemon_.scheduler.apply(id, event, now_);
    const Job& job = *daemon_.scheduler.find(id);
    ++seen[std::string(state_names.at(job.state.index()))];
    if (before.is<state::Held>() && job.is<state::Held>() && job.lock() != nullptr) {
      EXPECT_EQ(std::get<state::Held>(before.state).expires, std::get<state::Held>(job.state).expires);
    }
    if (std::holds_alternative<event::Release>(event) && result.objection.empty())
      truths_[id].needs_release = false;
    for (const Effect& effect : result.effects) carry_out(job, effect);
  }

  void carry_out(const Job& job, const Effect& effect) {
    const JobId id = job.id();
    if (const auto* save = std::get_if<effect::Save>(&effect)) {
      daemon_.unsaved.insert(id);
      daemon_.sync = daemon_.sync || save->synced;
    }
    if (const auto* settle = std::get_if<effect::Settle>(&effect))
      daemon_.settlements[id] = settle->discard_documents;
    if (std::holds_alternative<effect::CountUsage>(effect)) daemon_.uncounted.insert(id);
    if (std::holds_alternative<effect::DiscardDocuments>(effect)) discard(id);
    if (std::holds_alternative<effect::StartInspection>(effect)) daemon_.inspections.insert(id);
    if (std::holds_alternative<effect::AllowSending>(effect)) daemon_.awaiting_permission.insert(id);
    if (!std::holds_alternative<effect::StartAttempt>(effect)) return;
    EXPECT_FALSE(truths_[id].needs_release) << "a locked job was dispatched";
    EXPECT_TRUE(disk_.documents.contains(id));
    EXPECT_EQ(job.policy->queue.access.users, truths_[id].allowed_users);
    for (const auto& [other, stage] : daemon_.attempts)
      EXPECT_NE(daemon_.scheduler.find(other)->printer, job.printer);
    daemon_.attempts[id] = Stage::started;
  }

  void discard(JobId id) {
    EXPECT_EQ(disk_.audit[id].size(), 1U) << "a document went before its job's end was recorded";
    disk_.documents.erase(id);
  }

  void step() {
    switch (random_() % 16) {
      case 0:
        if (!calm_ && daemon_.scheduler.unfinished().size() < 12) submit();
        break;
      case 1:
        now_ += std::chrono::seconds(mishap(200) ? 100000 : random_() % 20);
        for (const JobId id : daemon_.scheduler.due(now_)) give(id, event::Deadline{});
        break;
      case 2:
        if (mishap(20)) crash();
        if (mishap(20)) reload();
        break;
      case 3:
      case 4:
        write_batch();
        break;
      case 5:
        for (const JobId id : daemon_.scheduler.dispatchable(now_, [](const Job&) { return true; }))
          give(id, event::Dispatch{});
        break;
      default:
        const auto& jobs = daemon_.scheduler.unfinished();
        if (!jobs.empty())
          advance(std::next(jobs.begin(), static_cast<long>(random_() % jobs.size()))->second);
    }
  }

  void submit() {
    const JobId id{++last_id_};
    const SharedPolicy policy =
        std::next(queues_.begin(), static_cast<long>(random_() % queues_.size()))->second;
    Holds holds;
    if (one_in(5)) holds.hold = Hold{one_in(2) ? std::optional(now_ + 60s) : std::nullopt};
    if (policy->queue.access.secure_release) holds.lock.emplace();
    truths_[id] = {.broken = one_in(10),
                   .needs_release = holds.lock.has_value(),
                   .allowed_users = policy->queue.access.users};
    daemon_.scheduler.add(new_job({.id = id, .queue = policy->queue.name}, policy, holds, now_));
    give(id, event::UploadStarted{});
    disk_.documents.insert(id);
  }

  /// Somebody or something that has to do with the job takes a step.
  void advance(const Job& job) {
    const JobId id = job.id();
    if (mishap(60)) {
      truths_[id].canceled = true;
      give(id, event::End{{JobState::canceled, "job-canceled-by-user"}});
    } else if (mishap(30)) {
      give(id, event::PlaceHold{{one_in(2) ? std::optional(now_ + std::chrono::seconds(random_() % 99) - 9s)
                                           : std::nullopt}});
    } else if (job.holds() != nullptr && one_in(10)) {
      give(id, event::Release{});
    } else if (job.is<state::Receiving>() && one_in(2)) {
      give(id, event::UploadStreamable{});
    } else if (job.arriving() && one_in(job.running() ? 8 : 3)) {
      give(id, event::UploadFinished{SpooledDocument{1, "00"}});
      daemon_.awaiting_acknowledgement.insert(id);
    } else if (daemon_.attempts.contains(id)) {
      advance_attempt(job);
    } else if (daemon_.inspections.erase(id) > 0) {
      const auto problem = problem_for(id);
      give(id, problem ? event::Inspected{"", *problem} : event::Inspected{"", DocumentFacts{1}});
    }
  }

  std::optional<Problem> problem_for(JobId id) {
    if (truths_[id].broken) return Failure(reason::broken_document, "Broken.").problem();
    if (!mishap(4)) return std::nullopt;
    ++seen["failure"];
    return Problem{static_cast<Fault>(1 + random_() % 3), static_cast<Recovery>(random_() % 4)};
  }

  void advance_attempt(const Job& job) {
    const JobId id = job.id();
    const Stage stage = daemon_.attempts.at(id);
    if (stage == Stage::asked_to_send) return;
    const auto problem = job.is<state::Stopping>() ? Failure::of_cancel("", "").problem() : problem_for(id);
    if (!problem && stage == Stage::started) {
      daemon_.attempts[id] = Stage::asked_to_send;
      give(id, event::Reserved{{{{SideKind::gray, 1, 7}}}});
      return give(id, event::PartStarting{});
    }
    if (!problem && job.arriving()) return;
    if (!problem) {
      truths_[id].printed = true;
      ++truths_[id].sheets;
      give(id, event::Given{{1, 1, 1}});
    }
    end_attempt(id, problem, stage == Stage::sending);
  }

  void end_attempt(JobId id, const std::optional<Problem>& problem, bool reached_printer) {
    daemon_.attempts.erase(id);
    give(id, event::AttemptEnded{.problem = problem,
                                 .fate = reached_printer ? PartFate::maybe_printed : PartFate::not_printed});
    follow_queue(id);
  }

  /// It goes in the order that StateFolder::write keeps, and may fail or be cut off after any step.
  void write_batch() {
    const auto permitted = std::exchange(daemon_.awaiting_permission, {});
    if (mishap(15)) {
      for (const JobId id : permitted) end_attempt(id, system_failure("write", ENOSPC).problem(), false);
      for (const JobId id : std::exchange(daemon_.awaiting_acknowledgement, {})) give(id, event::End{});
      return;
    }
    for (const JobId id : std::exchange(daemon_.unsaved, {})) {
      const Job& job = *daemon_.scheduler.find(id);
      disk_.written[id] = store_job(job, "/state");
      unsynced_.insert(id);
      if (job.policy) disk_.policies[job.policy->id] = job.policy;
    }
    for (const JobId id : std::exchange(daemon_.uncounted, {})) {
      EXPECT_TRUE(daemon_.sync) << "a power cut could undo a job's charge";
      ++disk_.counted[id];
    }
    if (std::exchange(daemon_.sync, false)) {
      for (const JobId id : std::exchange(unsynced_, {})) disk_.synced[id] = disk_.written[id];
    }
    for (const JobId id : std::exchange(daemon_.awaiting_acknowledgement, {}))
      truths_[id].acknowledged = true;
    for (const JobId id : permitted) {
      daemon_.attempts[id] = Stage::sending;
      ++truths_[id].transmissions;
    }
    if (mishap(200)) return crash();
    const auto settlements = std::exchange(daemon_.settlements, {});
    for (const auto& [id, discards] : settlements) disk_.audit[id].push_back(*daemon_.scheduler.find(id));
    if (mishap(200)) return crash();
    for (const auto& [id, discards] : settlements) {
      if (discards) discard(id);
      give(id, event::Settled{discards});
    }
  }

  void crash() {
    ++seen["crash"];
    if (one_in(2)) {
      disk_.written = disk_.synced;
      unsynced_.clear();
    }
    daemon_ = {};
    daemon_.scheduler.set_times(times_);
    // Finished jobs would only slow the simulation down.
    const auto is_finished = [](const auto& row) {
      return row.second.find(R"("state":"finished")") != std::string::npos;
    };
    std::erase_if(disk_.synced,
                  [&](const auto& row) { return is_finished(row) && disk_.written.erase(row.first) > 0; });
    for (const auto& [id, record] : disk_.written) {
      daemon_.scheduler.add(
          restore_job(
              record, [&](const std::string& policy) { return disk_.policies.at(policy); }, "/state")
              .value());
      give(id, event::Restart{!disk_.audit[id].empty()});
      follow_queue(id);
    }
  }

  /// Queues are renamed, and get other printers and other rules.
  void reload() {
    ++seen["reload"];
    queues_.clear();
    while (queues_.size() < 3) {
      const std::string name = "queue" + std::to_string(random_() % 5);
      const QueueAccess access{.users = {std::to_string(random_() % 3)}, .secure_release = one_in(3)};
      queues_[name] = policy_for(name, "printer" + std::to_string(random_() % 3), access);
    }
    times_.keep_documents = one_in(2) ? 0s : 50s;
    daemon_.scheduler.set_times(times_);
    for (const auto& [id, job] : Scheduler::Jobs(daemon_.scheduler.unfinished())) follow_queue(id);
  }

  void follow_queue(JobId id) {
    const Job& job = *daemon_.scheduler.find(id);
    if (!queues_.contains(job.facts.queue)) return;
    if (auto revised = revised_policy(job, queues_[job.facts.queue]->queue))
      give(id, event::ReplacePolicy{make_policy(*revised, "/state")});
  }

  void check_end(JobId id, const Truth& truth) {
    const std::vector<Job>& records = disk_.audit[id];
    ASSERT_LE(records.size(), 1U);
    if (!truth.acknowledged) return;
    ASSERT_EQ(records.size(), 1U) << "job " << static_cast<int>(id) << " was lost";
    const Ending& ending = *records.front().ending();
    const Delivery& delivery = records.front().delivery;
    ++seen[std::string(keyword(ending.state))];
    EXPECT_EQ(disk_.counted[id], 1);
    const Amounts charged = records.front().charged.value_or(Amounts{});
    EXPECT_LE(charged.sides, truth.sheets);
    EXPECT_LE(truth.transmissions, 1 + delivery.repeats);
    EXPECT_LE(delivery.counts.sheets, truth.sheets);
    if (ending.state == JobState::completed) {
      EXPECT_TRUE(truth.printed);
      EXPECT_EQ(charged, (Amounts{1, 0, 7}));
    } else if (ending.state == JobState::aborted) {
      EXPECT_TRUE(truth.broken) << ending.message;
    } else {
      EXPECT_TRUE(truth.canceled || ending.reason == "job-canceled-after-timeout");
    }
  }

  std::mt19937 random_;
  Time now_ = noon;
  int events_ = 0;
  int last_id_ = 0;
  /// At the end nothing more goes wrong, so that every job can finish.
  bool calm_ = false;
  JobTimes times_;
  std::map<std::string, SharedPolicy> queues_;
  SimulatedDisk disk_;
  std::set<JobId> unsynced_;
  SimulatedDaemon daemon_;
  std::map<JobId, Truth> truths_;
};

TEST(Simulation, EveryAcknowledgedJobEndsOnceAndKeepsItsDocumentUntilThen) {
  std::map<std::string, int> seen;
  for (unsigned seed = 1; seed <= 10; ++seed) {
    SCOPED_TRACE(seed);
    Simulation simulation(seed);
    simulation.run(20000);
    for (const auto& [what, count] : simulation.seen) seen[what] += count;
  }
  for (const char* what : {"crash", "reload", "failure", "completed", "canceled", "aborted", "inspecting",
                           "held", "streaming", "awaiting-upload", "stopping", "retained"})
    EXPECT_GE(seen[what], 20) << what;
}

}  // namespace

}  // namespace quire
