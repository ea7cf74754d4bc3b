#include "scheduler/audit/log.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "scheduler/jobs/shown_state.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {
namespace {

constexpr int audit_version = 1;
constexpr std::int64_t most_records = std::int64_t{1} << 53;
constexpr std::string_view hash_member = R"(,"hash":")";

std::filesystem::path audit_path(const std::filesystem::path& state_dir) {
  return state_dir / "audit.jsonl";
}

std::string sealed(const std::string& open_line) {
  return open_line + std::string(hash_member) + sha256(open_line) + "\"}";
}

std::string line_start(const AuditHead& head) {
  return fmt::format(R"({{"version":{},"record":{},"previous":"{}",)", audit_version, head.count + 1,
                     head.hash);
}

/// A record is flat. What is nested in a forged one is dropped, since copying or printing it would recurse.
AuditRecord parse_record(const std::string& line) {
  const auto shallow = [](int depth, AuditRecord::parse_event_t /*event*/, AuditRecord& /*value*/) {
    return depth < 2;
  };
  return AuditRecord::parse(line, shallow, false);
}

std::optional<std::int64_t> whole_member(const AuditRecord& record, const char* name) {
  const auto found = record.find(name);
  if (found == record.end() || !found->is_number_unsigned() || found->get<std::uint64_t>() > most_records)
    return std::nullopt;
  return found->get<std::int64_t>();
}

/// The next record quotes it, and would be unreadable if it could be any bytes.
std::string hash_or_nothing(const std::string& text) {
  return text.find_first_not_of("0123456789abcdef") == std::string::npos ? text : "";
}

/// Moves `head` past a line, and says what is wrong with it, if anything.
std::string follow(AuditHead& head, const std::string& line) {
  const auto seal = line.rfind(hash_member);
  const bool whole = seal != std::string::npos && sealed(line.substr(0, seal)) == line;
  const bool in_place = line.starts_with(line_start(head));
  const auto members = whole && !in_place ? parse_record(line) : AuditRecord();
  if (whole_member(members, "version") > audit_version)
    throw Failure("The audit log has records from a later version of Quire.");
  const std::int64_t expected = head.count + 1;
  head = {whole_member(members, "record").value_or(expected), head.size + line.size() + 1,
          seal == std::string::npos ? "" : hash_or_nothing(line.substr(seal + hash_member.size(), 64))};
  if (!whole) return fmt::format("Record {} has been changed.", expected);
  return in_place ? "" : fmt::format("Record {} is missing, or does not follow the one before.", expected);
}

/// A last line with no end is still being written, or was when the power went.
bool next_line(std::istream& input, std::string& line) {
  return std::getline(input, line) && !input.eof();
}

/// The note in the job store that holds the last record that was removed for its age.
constexpr std::string_view removed_note = "audit removed";

/// Returns what the log's first line follows. That is `removed`, unless a crash came between the note and the
/// removal, and so left some of those records.
AuditHead head_before(const std::string& first_line, const AuditHead& removed) {
  const AuditRecord record = parse_record(first_line);
  const auto number = whole_member(record, "record");
  if (!number || *number < 1 || *number > removed.count) return {removed.count, 0, removed.hash};
  const auto previous = record.find("previous");
  return {*number - 1, 0,
          previous != record.end() && previous->is_string() ? hash_or_nothing(*previous) : ""};
}

}  // namespace

AuditRecord audit_record(const Job& job) {
  const auto time = [](const std::optional<Time>& when) {
    return when ? AuditRecord(iso_time(*when)) : nullptr;
  };
  std::vector<std::string> hashes;
  hashes.reserve(job.documents.size());
  for (const auto& document : job.documents) hashes.push_back(document.sha256);
  // A trace code can also lead to a job that has not ended.
  ShownState shown = shown_state(job);
  if (shown.state == JobState::held) shown.state = JobState::pending;
  const Ending ending =
      job.is<state::Settling>() ? *job.ending() : Ending{shown.state, shown.reasons.front(), shown.message};
  const Counts& counts = job.delivery.counts;
  return {{"job", job.number()},
          {"trace", job.facts.trace},
          {"user", job.facts.user},
          {"verified", job.facts.identity == Identity::verified},
          {"host", job.facts.host},
          {"queue", job.facts.queue},
          {"printer", job.printer},
          {"title", job.facts.title},
          {"submitted", time(job.created)},
          {"started", time(job.started)},
          {"finished", time(job.finished)},
          {"released_by", job.released_by},
          {"state", keyword(ending.state)},
          {"reason", ending.reason},
          {"message", ending.message},
          {"pages", counts.pages},
          {"impressions", counts.impressions},
          {"sheets", counts.sheets},
          {"repeats", job.delivery.repeats},
          {"document_format", job.format},
          {"bytes", job.size()},
          {"sha256", join(hashes, " ")}};
}

AuditHead AuditHead::stored(JobStore& store, std::string_view note) {
  const auto words = split(store.note(note), ' ');
  if (words.size() != 3) return {};
  const auto count = parse_integer(words[0]).value_or(-1);
  const auto size = parse_integer(words[1]).value_or(-1);
  if (count < 0 || count > 2 * most_records || size < 0) return {};
  return {count, static_cast<std::uint64_t>(size), hash_or_nothing(words[2])};
}

void AuditHead::store(JobStore& store, std::string_view note) const {
  store.set_note(note, fmt::format("{} {} {}", count, size, hash));
}

AuditLog::AuditLog(const std::filesystem::path& state_dir, AuditHead known)
    : path_(audit_path(state_dir)),
      file_(Descriptor::open(path_, O_RDWR | O_CREAT | O_APPEND)),
      head_(std::move(known)) {
  sync_folder(state_dir);
  // Where records have gone, the chain goes on from the known head, and so keeps the gap on show.
  head_.size = std::min(head_.size, file_size(file_.get()));
  std::ifstream input(audit_path(state_dir));
  input.seekg(static_cast<std::streamoff>(head_.size));
  for (std::string line; next_line(input, line);) {
    if (!follow(head_, line).empty()) continue;
    if (const auto job = whole_member(parse_record(line), "job"))
      unnoted_.push_back(static_cast<JobId>(*job));
  }
  if (file_size(file_.get()) > head_.size && ftruncate(file_.get(), static_cast<off_t>(head_.size)) != 0)
    fail_system("mend the audit log");
}

void AuditLog::append(const std::vector<Job>& jobs) {
  head_.size = file_size(file_.get());
  AuditHead next = head_;
  std::string lines;
  for (const Job& job : jobs) {
    const std::string members = audit_record(job).dump(-1, ' ', false, AuditRecord::error_handler_t::replace);
    const std::string line = sealed(line_start(next) + members.substr(1, members.size() - 2));
    follow(next, line);
    lines += line + "\n";
  }
  try {
    write_all(file_.get(), lines);
    if (fdatasync(file_.get()) != 0) fail_system("sync the audit log");
  } catch (const Failure&) {
    if (ftruncate(file_.get(), static_cast<off_t>(head_.size)) != 0) fail_system("mend the audit log");
    throw;
  }
  head_ = next;
}

std::string AuditLog::remove_before(Time time, JobStore& store) {
  const std::string limit = iso_time(time);
  const AuditHead noted = AuditHead::stored(store, removed_note);
  AuditHead last_old;
  AuditHead reached;
  std::string first_fault;
  std::ifstream input(path_);
  for (std::string line; next_line(input, line);) {
    if (reached.size == 0) reached = head_before(line, noted);
    const std::string fault = follow(reached, line);
    if (first_fault.empty()) first_fault = fault;
    const AuditRecord record = parse_record(line);
    const auto finished = record.find("finished");
    // A line without a time goes only with an old record after it.
    if (finished == record.end() || !finished->is_string()) continue;
    if (reached.count > noted.count && finished->get<std::string>() >= limit) break;
    last_old = reached;
  }
  if (last_old.size == 0) return "";

  WholeFile shorter(path_, 0600);
  copy_range(file_.get(), last_old.size, file_size(file_.get()) - last_old.size, shorter.fd());
  Descriptor reopened(fcntl(shorter.fd(), F_DUPFD_CLOEXEC, 0));
  if (!reopened || fcntl(reopened.get(), F_SETFL, O_APPEND) != 0 || fsync(reopened.get()) != 0)
    fail_system("shorten the audit log");
  store.commit(Durability::synced, [&] { last_old.store(store, removed_note); });
  shorter.commit();
  file_ = std::move(reopened);
  head_.size = file_size(file_.get());
  sync_folder(path_.parent_path());
  return first_fault;
}

AuditCheck read_audit(const std::filesystem::path& state_dir, std::string_view needle,
                      const std::function<void(const AuditRecord&)>& visit) {
  // A running daemon writes the head after the log, and the note of removed records before it. So they are
  // read in the opposite order.
  std::optional<JobStore> store;
  if (std::filesystem::exists(state_dir / "jobs.db")) store.emplace(state_dir);
  const AuditHead known = store ? AuditHead::stored(*store) : AuditHead{};
  std::ifstream input(audit_path(state_dir));
  if (!input && errno != ENOENT) fail_system("read " + audit_path(state_dir).string());
  const AuditHead removed = store ? AuditHead::stored(*store, removed_note) : AuditHead{};
  store.reset();

  AuditCheck check{{removed.count, 0, removed.hash}, removed.count};
  for (std::string line; next_line(input, line);) {
    if (check.head.size == 0) check.head = head_before(line, removed);
    std::string fault = follow(check.head, line);
    for (const AuditHead* noted : {&removed, &known}) {
      if (fault.empty() && check.head.count == noted->count && check.head.hash != noted->hash)
        fault = fmt::format("Record {} is not the one that the server wrote.", noted->count);
    }
    if (check.fault.empty()) check.fault = fault;
    if (line.find(needle) == std::string::npos) continue;
    const auto record = parse_record(line);
    if (record.is_object()) visit(record);
  }
  if (check.fault.empty() && check.head.count < known.count)
    check.fault =
        fmt::format("The log ends at record {}, but {} were written.", check.head.count, known.count);
  return check;
}

std::optional<AuditRecord> find_trace(const std::filesystem::path& state_dir, const std::string& code) {
  std::optional<AuditRecord> found;
  // The store is read first, so that a job that ends meanwhile is in one or the other.
  if (std::filesystem::exists(state_dir / "jobs.db")) {
    JobStore(state_dir).each_job([&](const Job& job) {
      if (job.facts.trace == code) found = audit_record(job);
    });
  }
  const AuditCheck check = read_audit(state_dir, code, [&](const AuditRecord& record) {
    if (record.contains("trace") && record["trace"] == code) found = record;
  });
  if (found) (*found)["intact"] = check.fault.empty();
  return found;
}

}  // namespace quire
