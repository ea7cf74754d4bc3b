#include "scheduler/jobs/store.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/base/failure.hpp"
#include "core/ticket/stored.hpp"

namespace quire {
namespace {

std::int64_t row_of(JobId id) {
  return static_cast<std::int64_t>(id);
}

}  // namespace

// Tickets have a table of their own, so that saving a job, and reading all jobs, touches few pages.
JobStore::JobStore(const std::filesystem::path& state_dir)
    : database_(state_dir / "jobs.db",
                {"CREATE TABLE jobs (id INTEGER PRIMARY KEY AUTOINCREMENT, job TEXT NOT NULL);"
                 "CREATE TABLE requests (id INTEGER PRIMARY KEY, attributes TEXT NOT NULL);"
                 "CREATE TABLE tickets (id INTEGER PRIMARY KEY, ticket TEXT NOT NULL);"
                 "CREATE TABLE notes (name TEXT PRIMARY KEY, value TEXT NOT NULL);"}) {}

JobId JobStore::last_id() {
  return JobId{std::stoi("0" + database_.text("SELECT seq FROM sqlite_sequence WHERE name = 'jobs'"))};
}

void JobStore::add(const Job& job, const Ticket& ticket, const JobAttributes& attributes) {
  database_.run("INSERT INTO jobs VALUES (?, ?)", {row_of(job.id()), store_job(job)});
  const auto request =
      nlohmann::json(attributes).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  database_.run("INSERT INTO requests VALUES (?, ?)", {row_of(job.id()), request});
  database_.run("INSERT INTO tickets VALUES (?, ?)", {row_of(job.id()), store_ticket(ticket)});
}

void JobStore::save(const Job& job) {
  database_.run("UPDATE jobs SET job = ? WHERE id = ?", {store_job(job), row_of(job.id())});
  if (job.ended()) database_.run("DELETE FROM tickets WHERE id = ?", {row_of(job.id())});
}

void JobStore::forget(JobId id) {
  database_.run("DELETE FROM jobs WHERE id = ?", {row_of(id)});
  database_.run("DELETE FROM requests WHERE id = ?", {row_of(id)});
}

void JobStore::each_job(const std::function<void(Job)>& visit) {
  const auto job_in = [](const Database::Row& row) {
    try {
      return restore_job(row.text(1));
    } catch (const Failure& failure) {
      throw Failure(fmt::format(
          "Cannot read job {} in jobs.db. {} Restore the file, or delete that row of the table \"jobs\".",
          row.integer(0), failure.what()));
    }
  };
  database_.run("SELECT id, job FROM jobs ORDER BY id", {},
                [&](const Database::Row& row) { visit(job_in(row)); });
}

Ticket JobStore::ticket(JobId id) {
  return restore_ticket(database_.text("SELECT ticket FROM tickets WHERE id = ?", {row_of(id)}));
}

JobAttributes JobStore::attributes(JobId id) {
  const std::string text = database_.text("SELECT attributes FROM requests WHERE id = ?", {row_of(id)});
  return text.empty() ? JobAttributes{} : nlohmann::json::parse(text).get<JobAttributes>();
}

std::string JobStore::note(std::string_view name) {
  return database_.text("SELECT value FROM notes WHERE name = ?", {name});
}

void JobStore::set_note(std::string_view name, std::string_view value) {
  if (value.empty()) {
    database_.run("DELETE FROM notes WHERE name = ?", {name});
  } else {
    database_.run("REPLACE INTO notes VALUES (?, ?)", {name, value});
  }
}

}  // namespace quire
