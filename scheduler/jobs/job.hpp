#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "conf/settings/device.hpp"
#include "core/ticket/ticket.hpp"

namespace quire {

using Time = std::chrono::sys_seconds;

inline Time current_time() {
  return std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
}

/// As in 2031-05-17T09:30:00Z.
std::string iso_time(Time time);

/// IPP's "job-state", in the order of its values 3 to 9.
enum class JobState { pending, held, processing, stopped, canceled, aborted, completed };
constexpr auto keywords(JobState) {
  return spelled("pending", "pending-held", "processing", "processing-stopped", "canceled", "aborted",
                 "completed");
}

/// As spooled, after decompression.
struct SpooledDocument {
  std::uint64_t size = 0;
  std::string sha256;
};

/// What is known of a job, less its ticket, which stays in the store until the job runs.
struct Job {
  JobFacts facts;
  Device device;
  /// Pending, processing, or one of the three ends. `shown_state` gives the other two.
  JobState state = JobState::pending;
  /// Why it ended, or why it waits for another try.
  std::string reason;
  std::string message;

  std::vector<SpooledDocument> documents;
  /// Whether their files are still in the spool.
  bool spooled = true;
  /// More documents may come.
  bool open = true;
  /// One is being uploaded.
  bool arriving = false;
  /// That one is the last, and can be printed as it comes.
  bool streamable = false;
  /// The ticket's output was settled without the printer's own word, and is settled again once that comes.
  bool provisional = false;

  /// Until `held_until`, or else until its owner releases it.
  bool held = false;
  std::optional<Time> held_until;
  /// Until someone proves a right to it, by signing in or with the job's password.
  bool locked = false;
  /// The keyed hash of that password.
  std::string password;
  /// Whoever signs in and releases it gives it their name.
  bool needs_name = false;
  std::string released_by;
  std::chrono::seconds hold_time{};

  Time created;
  /// When it last got a document, or was held.
  Time touched;
  std::optional<Time> started;
  std::optional<Time> finished;

  std::string format;
  int pages = 0;
  int impressions = 0;
  int sheets = 0;
  int parts_done = 0;
  /// The printer may be getting it now.
  bool sending = false;
  /// How often it was started again after the printer may have had some of it.
  int repeats = 0;
  bool audited = false;

  [[nodiscard]] JobId id() const { return facts.id; }
  [[nodiscard]] int number() const { return static_cast<int>(facts.id); }
  [[nodiscard]] bool ended() const { return state >= JobState::canceled; }
  [[nodiscard]] std::uint64_t size() const;
};

/// JSON. A member that the text lacks gets its default.
std::string store_job(const Job& job);
Job restore_job(std::string_view json);

}  // namespace quire
