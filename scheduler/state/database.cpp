#include "scheduler/state/database.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sqlite3.h>

#include "core/base/failure.hpp"
#include "core/system/descriptor.hpp"

namespace quire {

std::int64_t Database::Row::integer(int column) const {
  return sqlite3_column_int64(statement_, column);
}

std::string Database::Row::text(int column) const {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return bytes == nullptr ? "" : std::string(bytes, sqlite3_column_bytes(statement_, column));
}

Database::Database(std::filesystem::path file, const std::vector<std::string>& versions)
    : file_(std::move(file)), handle_(nullptr, sqlite3_close) {
  // SQLite would make it readable by all.
  if (!std::filesystem::exists(file_)) Descriptor::open(file_, O_RDWR | O_CREAT, 0600);
  sqlite3* opened = nullptr;
  const int status = sqlite3_open_v2(file_.c_str(), &opened, SQLITE_OPEN_READWRITE, nullptr);
  handle_.reset(opened);
  check(status);
  sqlite3_busy_timeout(opened, 5000);
  const auto version = [&] { return std::stoul(text("PRAGMA user_version")); };
  if (version() > versions.size()) {
    throw Failure(fmt::format("{} is of format {}, from a later version of Quire; this one reads up to {}.",
                              file_.string(), version(), versions.size()));
  }
  script("PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 8388608; PRAGMA secure_delete = FAST");
  if (version() == versions.size()) return;
  commit(Durability::synced, [&] {
    for (auto at = version(); at < versions.size(); ++at) script(versions[at]);
    script(fmt::format("PRAGMA user_version = {}", versions.size()));
  });
}

void Database::check(int status) const {
  if (status == SQLITE_OK || status == SQLITE_DONE) return;
  throw Failure(Fault::server, Recovery::retry,
                fmt::format("Cannot use {}: {}.", file_.string(), sqlite3_errstr(status)));
}

void Database::script(const std::string& sql) {
  check(sqlite3_exec(handle_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

int Database::run(const std::string& sql, Values values, const std::function<void(const Row&)>& each) {
  auto found = statements_.find(sql);
  if (found == statements_.end()) {
    sqlite3_stmt* prepared = nullptr;
    check(sqlite3_prepare_v2(handle_.get(), sql.c_str(), -1, &prepared, nullptr));
    found = statements_.try_emplace(sql, prepared, sqlite3_finalize).first;
  }
  sqlite3_stmt* statement = found->second.get();
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> in_use(statement, sqlite3_reset);
  int place = 0;
  for (const Value& value : values) {
    if (const auto* words = std::get_if<std::string_view>(&value)) {
      check(sqlite3_bind_text64(statement, ++place, words->empty() ? "" : words->data(), words->size(),
                                SQLITE_STATIC, SQLITE_UTF8));
    } else {
      check(sqlite3_bind_int64(statement, ++place, std::get<std::int64_t>(value)));
    }
  }
  int status = 0;
  while ((status = sqlite3_step(statement)) == SQLITE_ROW) {
    if (each) each(Row(statement));
  }
  check(status);
  return sqlite3_changes(handle_.get());
}

std::string Database::text(const std::string& sql, Values values) {
  std::string found;
  run(sql, values, [&](const Row& row) { found = row.text(0); });
  return found;
}

void Database::commit(Durability durability, const std::function<void()>& work) {
  script(durability == Durability::synced ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
  run("BEGIN IMMEDIATE");
  try {
    work();
    run("COMMIT");
  } catch (...) {
    sqlite3_exec(handle_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

void copy_database(const std::filesystem::path& file, const std::filesystem::path& copy,
                   const std::function<void()>& while_locked) {
  const auto check = [&](int status) {
    if (status != SQLITE_OK)
      throw Failure(fmt::format("Cannot copy {}: {}.", file.string(), sqlite3_errstr(status)));
  };
  const auto connect = [&](const std::filesystem::path& path, const char* sql) {
    sqlite3* opened = nullptr;
    const int status =
        sqlite3_open_v2(path.c_str(), &opened, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, nullptr);
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle(opened, sqlite3_close);
    check(status);
    sqlite3_busy_timeout(opened, 60000);
    check(sqlite3_exec(opened, sql, nullptr, nullptr, nullptr));
    return handle;
  };
  auto writers_lock = connect(file, "BEGIN IMMEDIATE");
  // A transaction that has begun to read goes on seeing this moment.
  const auto source = connect(file, "BEGIN; SELECT count(*) FROM sqlite_master");
  while_locked();
  writers_lock.reset();
  const auto target = connect(copy, "PRAGMA synchronous = OFF");
  sqlite3_backup* backup = sqlite3_backup_init(target.get(), "main", source.get(), "main");
  if (backup == nullptr) return check(sqlite3_errcode(target.get()));
  const int status = sqlite3_backup_step(backup, -1);
  sqlite3_backup_finish(backup);
  if (status != SQLITE_DONE) check(status);
}

}  // namespace quire
