#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conf/settings/device.hpp"
#include "core/base/failure.hpp"
#include "core/system/process.hpp"

namespace quire {

/// Follows a CUPS backend by its standard error. The exit status is not enough: a backend sleeps and tries
/// again where we want to know at once, and exits with 0 for a job that the printer aborted.
class BackendLog {
 public:
  /// `needs_both_sides` says that the job is wrong, not just longer, on one side of the paper.
  BackendLog(Device device, bool needs_both_sides)
      : device_(std::move(device)), needs_both_sides_(needs_both_sides) {}

  void read(std::string_view line);
  void exited(ExitStatus status);

  /// Once there is one, the backend has nothing more to offer.
  [[nodiscard]] const std::optional<Failure>& failure() const { return failure_; }
  /// The printer has taken the connection, and an IPP printer has replied on it.
  [[nodiscard]] bool answered() const { return answered_; }
  /// Some of the data may have left.
  [[nodiscard]] bool sending() const { return sending_; }
  /// An IPP printer has made a job, which can be cancelled.
  [[nodiscard]] bool has_job() const { return has_job_; }
  /// An IPP printer has all of the data.
  [[nodiscard]] bool delivered() const { return delivered_; }
  /// Its "printer-state-reasons", less those that are CUPS's own notes.
  [[nodiscard]] const std::vector<std::string>& reasons() const { return reasons_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// "The printer at ADDRESS `what`.", as a reason to try again.
  [[nodiscard]] Failure unavailable(std::string_view what) const;

 private:
  void read_debug(std::string_view text);
  void read_reply(std::string_view operation, std::string_view text);
  void read_state(std::string_view text);
  void fail(std::string_view reason, std::string_view what, std::optional<Recovery> recovery);
  void hold_for_login();
  void retry(std::string_view what) { fail(reason::not_ready, what, Recovery::retry); }

  Device device_;
  bool needs_both_sides_;
  std::optional<Failure> failure_;
  bool answered_ = false;
  bool sending_ = false;
  bool has_job_ = false;
  bool delivered_ = false;
  int unanswered_polls_ = 0;
  std::vector<std::string> reasons_;
  std::vector<std::string> warnings_;
};

}  // namespace quire
