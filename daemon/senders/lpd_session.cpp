#include <fcntl.h>
#include <fmt/core.h>
#include <algorithm>
#include "core/base/text.hpp"
#include "daemon/senders/formats/lpd_text.hpp"
#include "daemon/senders/session.hpp"
#include "daemon/service/file_body.hpp"
#include "daemon/service/upload.hpp"

namespace quire {
namespace {

/// Each is held open until its job is whole. RFC 1179 has names for 52.
constexpr std::size_t most_lpd_files = 64;

enum LpdCommand { receive_job = 2, short_state = 3, long_state = 4, remove_jobs = 5 };
enum LpdSubcommand { abort_job = 1, control_file = 2, data_file = 3 };

class LpdSession {
 public:
  explicit LpdSession(SenderSession& session) : session_(session), service_(session.service) {}

  Task<> serve() {
    const std::optional<LpdLine> command = co_await read_line();
    if (!command || command->words.empty()) co_return;
    request_.queue = command->words[0];
    std::string answer;
    try {
      if (command->code == receive_job) co_await receive_jobs();
      if (command->code == short_state || command->code == long_state) answer = queue_state();
      if (command->code == remove_jobs) answer = co_await remove(command->words);
    } catch (const SenderGone& gone) {
      // The sender knows, since it has had no acknowledgement, but the user may not.
      session_.turn_away(caller_, request_, gone.what());
    } catch (const std::runtime_error& error) {
      if (command->code == receive_job && !is_listed_) session_.turn_away(caller_, request_, error.what());
      answer = fmt::format("{}{}\n", command->code == receive_job ? "\1" : "", error.what());
    }
    session_.busy = false;
    session_.socket.allow(std::chrono::seconds(5));
    co_await session_.socket.write(answer);
    if (!session_.socket.ended()) co_await session_.socket.linger();
  }

 private:
  Task<bool> fill() {
    if (unread_.empty()) unread_ = co_await session_.receive();
    co_return !unread_.empty();
  }

  /// Nothing at the end of the connection.
  Task<std::optional<LpdLine>> read_line() {
    std::string line;
    while (line.size() <= longest_lpd_line && co_await fill()) {
      const char byte = unread_.front();
      unread_.remove_prefix(1);
      if (byte == '\n') co_return LpdLine::parse(line);
      // Some senders put a second zero after a file.
      if (byte != '\0' || !line.empty()) line += byte;
    }
    co_return std::nullopt;
  }

  Task<> acknowledge() {
    session_.socket.allow(service_.settings()->server.limits.stall_time);
    co_await session_.socket.write(std::string_view("\0", 1));
  }

  Task<> read_file(std::optional<std::uint64_t> size, const std::function<void(std::string_view)>& keep) {
    co_await acknowledge();
    std::uint64_t left = size.value_or(UINT64_MAX);
    while (left > 0 && co_await fill()) {
      const std::string_view piece = unread_.substr(0, std::min<std::uint64_t>(left, unread_.size()));
      unread_.remove_prefix(piece.size());
      left -= piece.size();
      keep(piece);
    }
    if (left > 0 && (size || !session_.socket.ended()))
      throw SenderGone("The connection ended or stalled in the middle of a file.");
    // A zero follows a file, unless its sender closes the connection instead.
    if (left > 0 || !co_await fill()) co_return;
    if (unread_.front() != '\0') throw Failure("A file is longer than its sender announced.");
    unread_.remove_prefix(1);
  }

  Task<> read_control_file(const LpdLine& line) {
    const auto size = line.file_size();
    if (!size || *size > largest_control_file) throw Failure("A control file has from 1 byte to 512 KiB.");
    if (control_) throw Failure("A second control file came before the first one's data.");
    std::string text;
    const std::function<void(std::string_view)> keep = [&](std::string_view piece) { text += piece; };
    co_await read_file(size, keep);
    control_ = ControlFile::parse(text);
    request_.title = control_->title;
    if (control_->copies > 1) request_.attributes["copies"] = std::to_string(control_->copies);
    caller_ = co_await session_.gate.by_claim(session_.peer, control_->user);
    // A job that is going to be refused need not be sent first.
    service_.vet(caller_, request_);
  }

  Task<> read_data_file(const LpdLine& line) {
    const ServerLimits limits = service_.settings()->server.limits;
    const auto size = line.file_size();
    if (files_.size() == most_lpd_files)
      throw Failure(fmt::format("A job has at most {} data files.", most_lpd_files));
    demand_size(request_.size + size.value_or(0), limits);
    const Descriptor& file = files_[line.words[1]] =
        Descriptor::open(service_.spool().scratch(), O_RDWR | O_TMPFILE);
    const std::function<void(std::string_view)> keep = [&](std::string_view piece) {
      demand_size(request_.size += piece.size(), limits);
      demand_space(service_.spool(), piece.size(), limits);
      write_all(file.get(), piece);
    };
    co_await read_file(size, keep);
  }

  [[nodiscard]] bool job_is_whole() const {
    return control_ && std::all_of(control_->files.begin(), control_->files.end(),
                                   [&](const std::string& name) { return files_.contains(name); });
  }

  Task<> submit(const std::vector<std::string>& names) {
    const Resolution vetted = service_.vet(caller_, request_);
    const Job job = co_await service_.create(caller_, request_, vetted);
    is_listed_ = true;
    try {
      for (const std::string& name : names) {
        FileBody document(session_.loop, files_.at(name));
        co_await service_.receive(caller_, job.id(), document, &name == &names.back(), "");
      }
    } catch (const Refusal& refusal) {
      // The sender will send all of it again, so no part of this job may print.
      service_.spooler().apply(job.id(),
                               event::End{{JobState::aborted, std::string(reason::aborted), refusal.what()}});
      throw;
    }
  }

  void forget_job() {
    control_.reset();
    files_.clear();
    request_ = {request_.queue};
    is_listed_ = session_.busy = false;
  }

  /// The control file may come before or after the data. The last file is acknowledged once the job is on the
  /// disk.
  Task<> receive_jobs() {
    request_.queue = service_.queue(request_.queue).name;
    co_await acknowledge();
    for (auto line = co_await read_line(); line; line = co_await read_line()) {
      session_.busy = true;
      if (line->code == control_file) {
        co_await read_control_file(*line);
      } else if (line->code == data_file) {
        co_await read_data_file(*line);
      } else if (line->code != abort_job) {
        throw Failure("The sender gave a subcommand that RFC 1179 does not have.");
      }
      if (control_ && line->code != abort_job && job_is_whole()) co_await submit(control_->files);
      if (line->code == abort_job || is_listed_) forget_job();
      co_await acknowledge();
    }
    if (control_ || !files_.empty())
      throw SenderGone("The connection ended before both the control file and its data had come.");
  }

  /// The protocol does not say who is asking, so no title is shown.
  std::string queue_state() {
    constexpr std::size_t most_listed = 1000;
    const Queue& queue = service_.queue(request_.queue);
    enforce(check_access(caller_, QueueAction::list_jobs, queue));
    const QueueStatus status = service_.status(queue);
    std::string text = fmt::format("{} is {}. {}\n", queue.cups_name, keyword(status.state), status.message);
    auto jobs = service_.jobs(queue.name, false);
    std::erase_if(jobs, [&](const Job* job) { return !service_.allows(caller_, JobAction::list, *job); });
    jobs.resize(std::min(jobs.size(), most_listed));
    text += jobs.empty() ? "no entries\n"
                         : fmt::format("{:7}{:17}{:8}{:20}Total Size\n", "Rank", "Owner", "Job", "State");
    for (int rank = 0; const Job* job : jobs)
      text += fmt::format("{:<6} {:16} {:<7} {:19} {} bytes\n", ++rank, job->facts.user, job->number(),
                          keyword(service_.state(*job).state), job->size());
    return text;
  }

  /// After the queue and the user come jobs' numbers and users' names. With none, the first job is meant.
  Task<std::string> remove(const std::vector<std::string>& words) {
    if (words.size() < 2) throw Failure("The request does not say who is asking.");
    caller_ = co_await session_.gate.by_claim(session_.peer, words[1]);
    std::vector<JobId> ids;
    for (const Job* job : service_.jobs(service_.queue(request_.queue).name, false)) {
      const auto names_it = [&](const std::string& word) {
        return word == job->facts.user || word == std::to_string(job->number());
      };
      if (job->ending() == nullptr &&
          (words.size() == 2 ? ids.empty() : std::any_of(words.begin() + 2, words.end(), names_it)))
        ids.push_back(job->id());
    }
    if (ids.empty()) co_return "There is no such job.\n";
    co_await service_.cancel(caller_, ids);
    co_return fmt::format("{} job{} cancelled.\n", ids.size(), ids.size() == 1 ? " was" : "s were");
  }

  SenderSession& session_;
  PrintService& service_;
  std::string_view unread_;
  Caller caller_{.name = "anonymous", .host = session_.peer.name()};
  JobRequest request_;
  std::optional<ControlFile> control_;
  std::map<std::string, Descriptor> files_;
  /// Whether a job has been made of what has come.
  bool is_listed_ = false;
};

}  // namespace

Task<> serve_lpd(SenderSession& session) {
  LpdSession lpd(session);
  co_await lpd.serve();
}

}  // namespace quire
