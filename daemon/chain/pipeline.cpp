#include "daemon/chain/pipeline.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <deque>

#include "daemon/chain/child.hpp"
#include "daemon/chain/interpreters.hpp"
#include "daemon/chain/turn_keeper.hpp"

namespace quire {
namespace {

/// Ghostscript and qpdf report a failed write as they do a broken document.
bool disk_is_nearly_full(const std::filesystem::path& folder) {
  constexpr std::uintmax_t least_room = 4 << 20;
  std::error_code ignored;
  return std::filesystem::space(folder, ignored).available < least_room;
}

/// The end banner of a job that has been stopped cannot wait for a turn.
std::unique_ptr<TurnKeeper> await_turn(const PipelineWork& work, Steering& steering) {
  if (!work.budget || steering.stopped()) return nullptr;
  std::uint64_t size = 0;
  for (const auto& document : work.documents) size += std::filesystem::file_size(document);
  return std::make_unique<TurnKeeper>(work.budget, size, steering);
}

class Pipeline {
 public:
  Pipeline(const PipelineWork& work, Outlet& outlet, Steering& steering)
      : work_(work),
        outlet_(outlet),
        steering_(steering),
        turns_(await_turn(work, steering)),
        sandbox_(work.ticket, work.stages, work.documents, work.scratch, work.grants),
        ends_(work.stages.size()),
        stop_heeded_(steering.stopped()) {
    start();
  }

  PipelineEnd run() {
    for (;;) {
      steering_.advance();
      if (steering_.stopped() && !stop_heeded_) heed_stop();
      if (steering_.stopped() && instant_now() >= steering_.deadline(grace::filters)) give_up();
      if (feeder_ && feeder_->advance() && !steering_.arriving()) end_upload();
      watch_children();
      if (given_up_) break;
      if (relay_) relay_->advance();
      if (turns_) turns_->advance(held_up());
      // An outlet may block while the printer is busy, and that time is not the filters'.
      const Instant before = instant_now();
      outlet_.advance();
      last_progress_ += instant_now() - before;
      check_limits();
      if (all_ended() && (!relay_ || relay_->finished())) break;
      wait();
    }
    return conclude();
  }

 private:
  void start() {
    const bool feeds = steering_.arriving() && !steering_.stopped();
    if (feeds) {
      upload_ = make_pipe();
      feeder_.emplace(Descriptor::open(work_.documents.back(), O_RDONLY), upload_.write.get());
    }
    Descriptor previous;
    for (std::size_t index = 0; index < work_.stages.size(); ++index) {
      const bool to_file = index + 1 == work_.stages.size() && outlet_.file() >= 0;
      Pipe next = to_file ? Pipe{} : make_pipe();
      Launch launch = sandbox_.launch(work_.stages[index], index == 0 && !feeds ? work_.documents : Paths{});
      // 3 and 4 are CUPS's back and side channels, which a driver would otherwise look for in its own files.
      launch.descriptors = {index == 0 ? upload_.read.get() : previous.get(),
                            to_file ? outlet_.file() : next.write.get(), -1, -1, -1};
      if (turns_ && work_.stages[index].closes) {
        for (const int end : turns_->filter_ends()) launch.descriptors.push_back(end);
        launch.environment->push_back(std::string(render_turns_variable) + "=1");
      }
      ends_[index].name = launch.program.filename();
      ends_[index].of_driver = work_.stages[index].of_driver;
      children_.emplace_back(
          std::move(launch), [this, index](std::string_view line) { read_line(index, line); },
          work_.standby.lock().get());
      previous = std::move(next.read);
    }
    if (previous) relay_.emplace(std::move(previous), outlet_);
  }

  void read_line(std::size_t index, std::string_view line) {
    const FilterReport& report = ends_[index].report;
    const std::uint64_t offset = report.last_side.offset;
    const std::size_t papers = report.papers.size();
    ends_[index].read(line);
    if (report.last_side.offset != offset && index + 1 == ends_.size())
      outlet_.side_written(report.last_side);
    if (report.papers.size() != papers) outlet_.paper_starts(report.papers.back());
    if (work_.line) work_.line(line);
  }

  /// The stage whose counts are the job's.
  [[nodiscard]] std::size_t lead() const {
    const auto& stages = work_.stages;
    return (std::find_if(stages.begin(), stages.end(), [](const Stage& each) { return each.closes; }) -
            stages.begin()) %
           stages.size();
  }

  void heed_stop() {
    stop_heeded_ = true;
    stopped_here_ = true;
    if (!work_.stages[lead()].closes || steering_.order() == ChainControl::Order::requeue) return give_up();
    children_[lead()].signal(steering_.order() == ChainControl::Order::cancel ? SIGTERM : SIGUSR1);
    end_upload();
  }

  void end_upload() {
    feeder_.reset();
    upload_.write.close();
  }

  void give_up() {
    given_up_ = true;
    for (std::size_t index = 0; index < children_.size(); ++index) {
      ends_[index].killed = ends_[index].killed || !children_[index].status();
      children_[index].kill();
      ends_[index].status = *children_[index].status();
    }
  }

  [[nodiscard]] bool spoils_output(std::size_t index) const {
    const StageEnd& end = ends_[index];
    if (end.status.ok() || (index == lead() && end.report.closed && end.status.signal == 0)) return false;
    return index >= lead() || !end.lost_its_reader();
  }

  void watch_children() {
    for (std::size_t index = 0; index < children_.size(); ++index) {
      children_[index].advance();
      ends_[index].status = children_[index].status().value_or(ExitStatus{});
      if (spoils_output(index)) give_up();
    }
    const FilterReport& report = ends_[lead()].report;
    if (std::exchange(counts_, report.counts) == report.counts) return;
    last_progress_ = instant_now();
    if (work_.progress) work_.progress(report);
  }

  [[nodiscard]] bool all_ended() const {
    return std::all_of(children_.begin(), children_.end(),
                       [](const Child& child) { return child.status().has_value(); });
  }

  [[nodiscard]] std::chrono::seconds patience() const {
    return longest_stall(work_.ticket.limits, std::max({work_.pages, counts_.pages, counts_.impressions}));
  }

  [[nodiscard]] bool held_up() const {
    return (relay_ && relay_->held_up()) || (feeder_ && feeder_->caught_up());
  }

  void check_limits() {
    const std::uint64_t written = relay_ ? relay_->count() : file_size(outlet_.file());
    if (written > work_.ticket.limits.output) throw too_much_output(work_.ticket.limits);
    // Time spent waiting for the client, the printer or a turn is not the filters'.
    const bool waits = held_up() || (turns_ && turns_->waiting());
    if (written != written_ || waits || was_held_up_) last_progress_ = instant_now();
    written_ = written;
    was_held_up_ = waits;
    if (instant_now() - last_progress_ < patience()) return;
    std::vector<pid_t> groups;
    groups.reserve(children_.size());
    for (const auto& child : children_) groups.push_back(child.group());
    last_progress_ = instant_now();
    if (const auto ticks = interpreter_ticks(groups); std::exchange(ticks_, ticks) != ticks) return;
    throw Failure(reason::unprintable,
                  fmt::format("The job made no progress within the time limit of {} s.", patience().count()));
  }

  void wait() const {
    EventWaiter waiter;
    steering_.watch(waiter);
    waiter.until(steering_.stopped() ? steering_.deadline(grace::filters) : last_progress_ + patience());
    for (const auto& child : children_) child.watch(waiter);
    if (feeder_) feeder_->watch(waiter);
    if (relay_) relay_->watch(waiter);
    if (turns_) turns_->watch(waiter);
    outlet_.watch(waiter);
    waiter.wait();
  }

  [[nodiscard]] PipelineEnd conclude() const {
    PipelineEnd end{ends_[lead()].report, first_cause(ends_, work_.ticket.limits), !given_up_};
    for (std::size_t index = 0; index < ends_.size(); ++index) {
      if (index != lead()) end.report.add_warnings(ends_[index].report.warnings);
    }
    // An earlier filter's output was cut short, and only a stage that knew of it may be believed.
    if (end.failure && !ends_[lead()].report.closed) end.whole = false;
    if (end.failure && end.failure->fault() == Fault::document && !end.whole &&
        disk_is_nearly_full(work_.scratch))
      end.failure = Failure(
          fmt::format("{} The server's disk is nearly full, which may be the cause.", end.failure->what()));
    if (stopped_here_ || (steering_.stopped() && given_up_)) {
      // Filters that finished without noticing the order have no end banner that says so.
      end.whole = end.whole && end.report.closed;
      end.failure = steering_.stop_failure();
    }
    end.report.closed = end.failure && end.whole;
    return end;
  }

  const PipelineWork& work_;
  Outlet& outlet_;
  Steering& steering_;
  std::unique_ptr<TurnKeeper> turns_;
  Sandbox sandbox_;
  std::vector<StageEnd> ends_;
  Pipe upload_;
  std::optional<Feeder> feeder_;
  std::optional<Relay> relay_;
  std::deque<Child> children_;
  bool stop_heeded_;
  bool stopped_here_ = false;
  bool given_up_ = false;
  Counts counts_;
  std::uint64_t written_ = 0;
  std::int64_t ticks_ = 0;
  bool was_held_up_ = false;
  Instant last_progress_ = instant_now();
};

}  // namespace

PipelineEnd run_pipeline(const PipelineWork& work, Outlet& outlet, Steering& steering) {
  return Pipeline(work, outlet, steering).run();
}

}  // namespace quire
