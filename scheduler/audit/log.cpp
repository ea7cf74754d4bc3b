#include "scheduler/audit/log.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "conf/base/failure.hpp"
#include "conf/base/text.hpp"
#include "conf/system/files.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {
namespace {

constexpr int audit_version = 1;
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

/// Moves `head` past a line, and says what is wrong with it, if anything.
std::string follow(AuditHead& head, const std::string& line) {
  const auto seal = line.rfind(hash_member);
  const bool whole = seal != std::string::npos && sealed(line.substr(0, seal)) == line;
  const bool in_place = line.starts_with(line_start(head));
  const auto members = in_place ? AuditRecord() : AuditRecord::parse(line, nullptr, false);
  const auto number = [&](const char* name, std::int64_t otherwise) {
    return whole && members.contains(name) && members[name].is_number_integer()
               ? members[name].get<std::int64_t>()
               : otherwise;
  };
  if (number("version", audit_version) > audit_version)
    throw Failure("The audit log has records from a later version of Quire.");
  const std::int64_t expected = head.count + 1;
  head = {number("record", expected), head.size + line.size() + 1,
          seal == std::string::npos ? "" : line.substr(seal + hash_member.size(), 64)};
  if (!whole) return fmt::format("Record {} has been changed.", expected);
  return in_place ? "" : fmt::format("Record {} is missing, or does not follow the one before.", expected);
}

/// A last line with no end is still being written, or was when the power went.
bool next_line(std::istream& input, std::string& line) {
  return std::getline(input, line) && !input.eof();
}

}  // namespace

AuditRecord audit_record(const Job& job) {
  const auto time = [](const std::optional<Time>& when) {
    return when ? AuditRecord(iso_time(*when)) : nullptr;
  };
  std::vector<std::string> hashes;
  hashes.reserve(job.documents.size());
  for (const auto& document : job.documents) hashes.push_back(document.sha256);
  return {{"job", job.number()},
          {"trace", job.facts.trace},
          {"user", job.facts.user},
          {"verified", job.facts.identity == Identity::verified},
          {"host", job.facts.host},
          {"queue", job.facts.queue},
          {"printer", job.device.identity},
          {"title", job.facts.title},
          {"submitted", time(job.created)},
          {"started", time(job.started)},
          {"finished", time(job.finished)},
          {"released_by", job.released_by},
          {"state", keyword(job.state)},
          {"reason", job.reason},
          {"message", job.message},
          {"pages", job.pages},
          {"impressions", job.impressions},
          {"sheets", job.sheets},
          {"repeats", job.repeats},
          {"document_format", job.format},
          {"bytes", job.size()},
          {"sha256", join(hashes, " ")}};
}

AuditHead AuditHead::stored(JobStore& store) {
  const auto words = split(store.note("audit"), ' ');
  if (words.size() != 3) return {};
  return {std::stoll(words[0]), std::stoull(words[1]), words[2]};
}

void AuditHead::store(JobStore& store) const {
  store.set_note("audit", fmt::format("{} {} {}", count, size, hash));
}

AuditLog::AuditLog(const std::filesystem::path& state_dir, AuditHead known)
    : file_(Descriptor::open(audit_path(state_dir), O_RDWR | O_CREAT | O_APPEND)), head_(std::move(known)) {
  sync_folder(state_dir);
  // Where records have gone, the chain goes on from the known head, and so keeps the gap on show.
  head_.size = std::min(head_.size, file_size(file_.get()));
  std::ifstream input(audit_path(state_dir));
  input.seekg(static_cast<std::streamoff>(head_.size));
  for (std::string line; next_line(input, line);) {
    if (follow(head_, line).empty()) unnoted_.push_back(AuditRecord::parse(line).at("job").get<JobId>());
  }
  if (file_size(file_.get()) > head_.size && ftruncate(file_.get(), static_cast<off_t>(head_.size)) != 0)
    fail_system("mend the audit log");
}

void AuditLog::append(const Job& job) {
  const std::string members = audit_record(job).dump(-1, ' ', false, AuditRecord::error_handler_t::replace);
  const std::string line = sealed(line_start(head_) + members.substr(1, members.size() - 2));
  head_.size = file_size(file_.get());
  try {
    write_all(file_.get(), line + "\n");
    if (fdatasync(file_.get()) != 0) fail_system("sync the audit log");
  } catch (const Failure&) {
    if (ftruncate(file_.get(), static_cast<off_t>(head_.size)) != 0) fail_system("mend the audit log");
    throw;
  }
  follow(head_, line);
}

AuditCheck read_audit(const std::filesystem::path& state_dir, std::string_view needle,
                      const std::function<void(const AuditRecord&)>& visit) {
  // The head is read first, since a running daemon writes it last.
  AuditHead known;
  if (std::filesystem::exists(state_dir / "jobs.db")) {
    JobStore store(state_dir);
    known = AuditHead::stored(store);
  }
  std::ifstream input(audit_path(state_dir));
  if (!input && errno != ENOENT) fail_system("read " + audit_path(state_dir).string());
  AuditCheck check;
  for (std::string line; next_line(input, line);) {
    std::string fault = follow(check.head, line);
    if (fault.empty() && check.head.count == known.count && check.head.hash != known.hash)
      fault = fmt::format("Record {} is not the one that the server wrote.", known.count);
    if (check.fault.empty()) check.fault = fault;
    if (line.find(needle) == std::string::npos) continue;
    const auto record = AuditRecord::parse(line, nullptr, false);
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
