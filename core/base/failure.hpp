#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include "core/base/keywords.hpp"

namespace quire {

/// Whose fault a failure is. Only the document's fault ends a job; a job outlasts the other three.
enum class Fault {
  /// The document is broken or past a limit, or the job asks for something that cannot be done.
  document,
  /// Something that the settings name, such as a logo or a driver, cannot be used.
  policy,
  /// This machine is short of something, or a part of Quire went wrong.
  server,
  printer,
};
constexpr auto keywords(Fault) {
  return spelled("document", "policy", "server", "printer");
}

/// How a job gets over a failure that is not the document's fault.
enum class Recovery {
  /// The cause passes by itself, so the job is tried for as long as it takes.
  retry,
  /// Another try may help, but endless tries could do harm, so the job is held after a few.
  retry_then_hold,
  /// Somebody has to put something right first.
  hold,
  /// The job may have printed. It is held until a person who has looked at the printer releases or cancels
  /// it.
  ask,
};
constexpr auto keywords(Recovery) {
  return spelled("retry", "retry-then-hold", "hold", "ask");
}

/// IPP "job-state-reasons" keywords (RFC 8011 section 5.3.8, PWG 5100.13 section 9.1). They are for clients
/// to read. Quire itself goes by a failure's `Fault`.
namespace reason {
inline constexpr std::string_view aborted = "aborted-by-system";
inline constexpr std::string_view broken_document = "document-format-error";
inline constexpr std::string_view canceled = "job-canceled-by-user";
inline constexpr std::string_view canceled_at_printer = "job-canceled-at-device";
inline constexpr std::string_view interrupted = "submission-interrupted";
inline constexpr std::string_view needs_password = "document-password-error";
inline constexpr std::string_view not_permitted = "document-permission-error";
inline constexpr std::string_view not_ready = "resources-are-not-ready";
inline constexpr std::string_view unknown_format = "unsupported-document-format";
inline constexpr std::string_view unprintable = "document-unprintable-error";
inline constexpr std::string_view unsupported = "unsupported-attributes-or-values";
}  // namespace reason

/// What went wrong, as a value that can be stored with a job or passed between processes.
struct Problem {
  Fault fault = Fault::server;
  Recovery recovery = Recovery::retry_then_hold;
  std::string reason{reason::not_ready};
  /// A sentence that a person can act on.
  std::string message;
  /// The errno value of the system call that failed, or 0.
  int system_error = 0;
  /// Whether the work stopped because a person cancelled the job.
  bool canceled = false;

  bool operator==(const Problem&) const = default;
};

/// A Problem as an exception.
class Failure : public std::runtime_error {
 public:
  explicit Failure(Problem problem) : std::runtime_error(problem.message), problem_(std::move(problem)) {}
  /// The document's fault.
  Failure(std::string_view reason, const std::string& sentence)
      : Failure(Problem{Fault::document, Recovery::hold, std::string(reason), sentence}) {}
  /// The server's fault. This is the default because it loses nothing: a job is held and not ended.
  explicit Failure(const std::string& sentence) : Failure(Problem{.message = sentence}) {}
  Failure(Fault fault, Recovery recovery, const std::string& sentence,
          std::string_view reason = reason::not_ready)
      : Failure(Problem{fault, recovery, std::string(reason), sentence}) {}

  static Failure of_policy(const std::string& sentence) { return {Fault::policy, Recovery::hold, sentence}; }
  static Failure of_cancel(std::string_view reason, const std::string& sentence) {
    return Failure(Problem{Fault::document, Recovery::hold, std::string(reason), sentence, 0, true});
  }

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] Fault fault() const { return problem_.fault; }
  [[nodiscard]] const std::string& reason() const { return problem_.reason; }
  /// Whether the machine was short of disk, descriptors or processes, whatever was being done.
  [[nodiscard]] bool is_shortage() const {
    return problem_.fault == Fault::server && problem_.recovery == Recovery::retry;
  }

  /// The same failure in other words.
  [[nodiscard]] Failure reworded(const std::string& sentence) const {
    Problem changed = problem_;
    changed.message = sentence;
    return Failure(std::move(changed));
  }
  /// For a failure that came up while one of the administrator's files was being used.
  [[nodiscard]] Failure blamed_on_policy(const std::string& sentence) const {
    return is_shortage() || problem_.canceled ? reworded(sentence) : of_policy(sentence);
  }

 private:
  Problem problem_;
};

/// The failure of a system call: "Cannot `action`: No such file or directory." An error that shows a
/// shortage is retried without end.
Failure system_failure(const std::string& action, int error);

/// A problem as one line of text, for a pipe between two of Quire's programs, and back again. A line that is
/// not of that form is taken as the sentence of a document's fault.
std::string encode_problem(const Problem& problem);
Problem decode_problem(std::string_view line);

}  // namespace quire
