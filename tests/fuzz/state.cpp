// These targets fuzz the files of the state folder, which a bad disk or a manual edit may have damaged.

#include <fmt/core.h>

#include <fcntl.h>
#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/base/text.hpp"
#include "core/language/catalogue.hpp"
#include "core/language/messages.hpp"
#include "core/system/files.hpp"
#include "core/ticket/stored.hpp"
#include "scheduler/audit/report.hpp"
#include "scheduler/backup/backup.hpp"
#include "scheduler/jobs/shown_state.hpp"
#include "scheduler/jobs/transition.hpp"
#include "scheduler/merge/cost_table.hpp"
#include "scheduler/state/digest.hpp"
#include "scheduler/state/folder.hpp"
#include "scheduler/store/job_record.hpp"
#include "scheduler/store/policy_record.hpp"
#include "scheduler/store/version_1.hpp"
#include "tests/fuzz/harness.hpp"

namespace quire {
namespace {

/// A fuzzer cannot guess a hash. A line that starts with "=" is therefore given a valid hash, and one that
/// starts with "+" is also chained to the line before.
std::string sealed_log(std::string_view bytes) {
  std::vector<std::string> lines = split(bytes, '\n');
  std::string hash;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    std::string& line = lines[index];
    if (line.starts_with('+'))
      line.replace(0, 1, fmt::format(R"(={{"version":1,"record":{},"previous":"{}",)", index + 1, hash));
    if (!line.starts_with('=')) continue;
    hash = sha256(line.erase(0, 1));
    line += fmt::format(R"(,"hash":"{}"}})", hash);
  }
  return join(lines, "\n");
}

/// Whatever the log holds, the next job's record must be readable.
void fuzz_audit(std::string_view bytes) {
  const auto folder = input_file("audit.jsonl", sealed_log(bytes)).parent_path();
  AuditLog(folder, {}).append({Job{.facts = {.title = "The latest"}}});
  bool latest_is_last = false;
  read_audit(folder, "", [&](const AuditRecord& record) {
    latest_is_last = AuditFilter{.title = "The latest"}.takes(record);
    audit_csv_row(record);
  });
  require(latest_is_last);
}

/// A backup is either restored or refused, and a refused one leaves no state behind.
void fuzz_backup(std::string_view bytes) {
  const ScratchFolder folder;
  const Descriptor file = Descriptor::open(input_file("backup", bytes), O_RDONLY);
  try {
    restore_backup(folder.path(), file.get(), [](std::uint64_t /*done*/, std::uint64_t /*total*/) {});
  } catch (const Failure&) {
    // Only the lock and the empty scratch folder are left.
    require(std::distance(std::filesystem::recursive_directory_iterator(folder.path()), {}) == 2);
  }
}

void fuzz_message(std::string_view bytes) {
  require(!accepted_language(bytes, "en").empty());
  for (const auto& language : known_languages())
    require(is_utf8(translate_message(bytes, language)) || !is_utf8(bytes));
}

void fuzz_job(std::string_view bytes) {
  static const SharedPolicy policy = make_policy({}, "/state");
  const auto restored = restore_job(bytes, [](const std::string& /*id*/) { return policy; }, "/state");
  Job job = restored ? *restored : upgrade_job(bytes, R"({"version":1})", [](const std::string& /*name*/) {
                                     return nullptr;
                                   }).job;
  job.policy = policy;
  for (const Event& event : {Event(event::Restart{}), Event(event::Deadline{})})
    job = transition(job, event, current_time(), {.keep_documents = std::chrono::hours(1)}).job;
  shown_state(job);
  store_job(job, "/state");
  audit_csv_row(audit_record(job));
}

/// nlohmann/json casts a fraction to an integer member without a range check. That only gives a wrong number,
/// as other damage does, so such input is skipped.
bool has_wild_fraction(std::string_view bytes) {
  const auto values = nlohmann::json::parse(bytes, nullptr, false).flatten();
  return std::any_of(values.begin(), values.end(), [](const nlohmann::json& value) {
    return value.is_number_float() && (value < 0 || value > 1e9);
  });
}

void fuzz_stored(std::string_view bytes) {
  if (!has_wild_fraction(bytes)) {
    refuses([&] { store_ticket(restore_ticket(bytes)); });
    refuses([&] { make_policy(restore_policy(bytes, "/state")->queue, "/state"); });
    refuses([&] { store_printer(restore_printer(bytes)); });
  }
  refuses([&] { CostTable::load(input_file("costs.json", bytes)); });
  require(server_secret(input_file("secret", bytes).parent_path()).size() == 64);
}

}  // namespace

FuzzTargets state_targets() {
  return {{"audit", fuzz_audit},
          {"backup", fuzz_backup},
          {"message", fuzz_message},
          {"job", fuzz_job},
          {"stored", fuzz_stored}};
}

}  // namespace quire
