#pragma once

#include <string>
#include <string_view>

namespace quire {

/// Cuts what arrives on a printer's port 9100 into jobs, as a printer does. A job that starts with PJL ends
/// at the next Universal Exit Language sequence, and any other when the stream does.
class RawStream {
 public:
  void add(std::string_view bytes) { pending_ += bytes; }
  void end() { ended_ = true; }
  [[nodiscard]] bool ended() const { return ended_; }

  /// Reads the job control before the next document, and returns whether that has begun. If not, more bytes
  /// are needed. Throws a Failure if there is more job control than any driver writes.
  bool begin_job();
  /// What the job's PJL says. A user is kept for the next job, if that names none.
  [[nodiscard]] const std::string& user() const { return user_; }
  [[nodiscard]] const std::string& title() const { return title_; }

  /// Takes what there is of the job, starting with its job control. It is empty if more bytes are needed, or
  /// the job is over.
  std::string take();
  [[nodiscard]] bool job_is_over() const { return !in_job_; }
  /// Whether the job's last bytes are those with which a document ends, so that a silence can be taken for
  /// its end.
  [[nodiscard]] bool looks_finished() const;

 private:
  void read_command(std::string_view line);

  std::string pending_;
  /// This much of `pending_` is job control that has been read.
  std::size_t header_ = 0;
  bool has_pjl_ = false;
  bool in_job_ = false;
  bool ended_ = false;
  std::string user_;
  std::string title_;
  /// How sure the sources of the user and the title are. A better one takes the place of a worse.
  int user_rank_ = 0;
  int title_rank_ = 0;
  std::string tail_;
};

}  // namespace quire
