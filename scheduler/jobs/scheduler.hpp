#pragma once

#include <deque>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>
#include "scheduler/jobs/transition.hpp"

namespace quire {

/// All the jobs, and the decision which of them prints next. It does no input or output and reads no clock:
/// the daemon gives it events, and carries out the effects that it gets back.
class Scheduler {
 public:
  using Jobs = std::map<JobId, Job>;

  struct Result {
    std::vector<Effect> effects;
    /// Why the event was not possible, or empty.
    std::string objection;
  };

  /// Says whether a job could be made for its printer now.
  using PrinterCheck = std::function<bool(const Job&)>;

  void set_times(const JobTimes& times);
  /// A paused queue takes jobs, but none of them is dispatched. Names are in lower case.
  void set_paused_queues(std::set<std::string> queues) { paused_ = std::move(queues); }

  /// Takes in a new job, or one from the store. Jobs that have ended come in the order in which they did.
  void add(Job job);
  Result apply(JobId id, const Event& event, Time now);
  /// Forgets the jobs that ended first until `most` are left and none ended before `cutoff`, and returns
  /// them.
  std::vector<Job> trim_history(std::size_t most, Time cutoff = Time::min());

  /// The jobs that should be given `Dispatch` now: at most one for each printer that is free.
  [[nodiscard]] std::vector<JobId> dispatchable(Time now, const PrinterCheck& printer_ready) const;
  /// The jobs that should be given `Deadline` now.
  [[nodiscard]] std::vector<JobId> due(Time now) const;
  [[nodiscard]] std::optional<Time> earliest_deadline() const;

  // A pointer to a job is null if there is none, and is good only until the next change.
  [[nodiscard]] const Job* find(JobId id) const;
  /// The job that the printer is busy with, or is kept free for.
  [[nodiscard]] const Job* running_at(const std::string& printer) const;
  /// The job that is first in line for the printer, even if it has to wait for its next try.
  [[nodiscard]] const Job* first_in_line(const std::string& printer) const;

  /// The first `most` jobs in line for the printer, and in each pool, less those of paused queues.
  [[nodiscard]] std::vector<const Job*> waiting_at(const std::string& printer, std::size_t most) const;
  [[nodiscard]] std::vector<JobId> waiting_in_pools(std::size_t most) const;

  /// Whether there are `limit` jobs whose end has not been decided.
  [[nodiscard]] bool is_full(std::ptrdiff_t limit) const;
  [[nodiscard]] const Jobs& unfinished() const { return unfinished_; }
  /// The jobs that have ended, in the order in which they did.
  [[nodiscard]] const std::deque<JobId>& history() const { return history_; }

 private:
  /// A job that is partly printed comes first, so that no other job's sheets get among its own. The rest come
  /// by their priority, and then in the order of their numbers.
  struct Place {
    explicit Place(const Job& job) : fresh(!job.delivery.begun()), deferral(-job.priority), id(job.id()) {}

    bool fresh;
    int deferral;
    JobId id;
    auto operator<=>(const Place&) const = default;
  };

  struct PrinterLine {
    std::optional<JobId> running;
    /// By the names of the job's own queue and of the one that it prints through, in lower case, so that a
    /// paused
    /// queue's jobs are passed over in one step.
    std::map<std::pair<std::string, std::string>, std::set<Place>> waiting;
  };

  void index(const Job& job);
  void unindex(const Job& job);
  [[nodiscard]] const Job* first_of(const PrinterLine& line,
                                    const std::function<bool(const Job&)>& wanted) const;

  JobTimes times_;
  std::set<std::string> paused_;
  Jobs unfinished_;
  Jobs ended_;
  std::deque<JobId> history_;
  std::map<std::string, PrinterLine> lines_;
  std::set<std::pair<Time, JobId>> deadlines_;
};

/// Whether only its queue and its printer stand between the job and its printing.
bool is_in_line(const Job& job);

}  // namespace quire
