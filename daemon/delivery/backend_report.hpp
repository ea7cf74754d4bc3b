#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "core/base/failure.hpp"
#include "core/system/process.hpp"

namespace quire {

/// What a CUPS backend has said, by the contract of backend(7) alone: the level of each line, the STATE
/// keywords and the exit status. The wording of a message is only passed on.
class BackendReport {
 public:
  /// `printer` is how messages name the printer. `resends` says that this backend sends the job again by
  /// itself after it has reported a fault, as the LPD backend does, and so has to be stopped then.
  BackendReport(std::string printer, bool resends) : printer_(std::move(printer)), resends_(resends) {}

  void read(std::string_view line);
  void exited(ExitStatus status);

  /// Once there is a failure, the backend is to be stopped.
  [[nodiscard]] const std::optional<Failure>& failure() const { return failure_; }
  /// Whether it has said that it is connecting, and has not said that it is through.
  [[nodiscard]] bool connecting() const { return connecting_; }
  /// The "printer-state-reasons", less those that are CUPS's own notes.
  [[nodiscard]] const std::vector<std::string>& reasons() const { return reasons_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  void read_state(std::string_view text);
  void read_complaint(std::string_view text, bool is_error);
  [[nodiscard]] std::string sentence(std::string_view words) const;

  std::string printer_;
  bool resends_;
  bool connecting_ = false;
  bool connected_ = false;
  bool has_told_progress_ = false;
  std::string last_complaint_;
  std::optional<Failure> failure_;
  std::vector<std::string> reasons_;
  std::vector<std::string> warnings_;
};

}  // namespace quire
