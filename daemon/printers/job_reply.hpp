#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>
#include "core/base/failure.hpp"

namespace quire {

/// What a printer says of one of its jobs.
struct PrinterJob {
  /// IPP's "job-state", with its values.
  enum class State { unknown = 0, pending = 3, held, processing, stopped, canceled, aborted, completed };

  int id = 0;
  State state = State::unknown;
  /// Its "job-state-reasons", less "none".
  std::vector<std::string> reasons;
  std::string message;
  std::optional<std::string> name;
  std::optional<int> impressions_completed;

  [[nodiscard]] bool has_reason(std::string_view reason) const;
  /// Whether the printer says that it still waits for the document.
  [[nodiscard]] bool lacks_document() const;
  /// Whether the printer says that it could not read the document.
  [[nodiscard]] bool is_unreadable() const;
};

/// A printer's reply to an operation on jobs.
struct JobReply {
  int status = 0;
  /// The "status-message".
  std::string message;
  /// The names in the unsupported group.
  std::vector<std::string> unsupported;
  std::vector<PrinterJob> jobs;
  /// The "printer-state-reasons", less "none".
  std::vector<std::string> printer_reasons;

  [[nodiscard]] bool ok() const { return status < 0x100; }
  /// The status, the printer's message and the attributes that it objects to, as words for a message.
  [[nodiscard]] std::string cause() const;
};

/// Reads the bytes of a reply, trusting none of them. Returns nothing if they are not well-formed.
std::optional<JobReply> read_job_reply(std::string_view bytes);

/// What a refusal of a job means for it. `printer` is how the message names the printer.
Failure refusal_of(const JobReply& reply, const std::string& printer);
/// Whether the printer has refused a job because it cannot take it in that language.
bool refuses_language(const JobReply& reply);

}  // namespace quire
