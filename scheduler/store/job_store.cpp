#include "scheduler/store/job_store.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include "scheduler/store/job_record.hpp"
#include "scheduler/store/policy_record.hpp"
#include "scheduler/store/version_1.hpp"

namespace quire {
namespace {

std::int64_t row_of(JobId id) {
  return static_cast<std::int64_t>(id);
}

std::string attributes_json(const JobAttributes& attributes) {
  return nlohmann::json(attributes).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

template <class Read>
auto naming_job(std::int64_t id, Read read) {
  try {
    return read();
  } catch (const Failure& failure) {
    if (failure.is_shortage()) throw;
    throw Failure(fmt::format(
        "Cannot read job {} in jobs.db. {} Restore the file, or delete that row of the table \"jobs\".", id,
        failure.what()));
  }
}

}  // namespace

// The table "tickets" is of version 1. It is empty once `upgrade` has run.
JobStore::JobStore(const std::filesystem::path& state_dir)
    : state_dir_(state_dir),
      database_(state_dir / "jobs.db",
                {"CREATE TABLE jobs (id INTEGER PRIMARY KEY AUTOINCREMENT, job TEXT NOT NULL);"
                 "CREATE TABLE requests (id INTEGER PRIMARY KEY, attributes TEXT NOT NULL);"
                 "CREATE TABLE tickets (id INTEGER PRIMARY KEY, ticket TEXT NOT NULL);"
                 "CREATE TABLE notes (name TEXT PRIMARY KEY, value TEXT NOT NULL);",
                 "CREATE TABLE policies (id TEXT PRIMARY KEY, policy TEXT NOT NULL);"
                 "ALTER TABLE requests ADD COLUMN substituted TEXT NOT NULL DEFAULT '{}';",
                 UsageStore::schema}) {}

JobId JobStore::last_id() {
  return JobId{std::stoi("0" + database_.text("SELECT seq FROM sqlite_sequence WHERE name = 'jobs'"))};
}

void JobStore::save(const Job& job) {
  database_.run("REPLACE INTO jobs VALUES (?, ?)", {row_of(job.id()), store_job(job, state_dir_)});
  for (const SharedPolicy& policy : {job.policy, job.pool_policy()}) {
    if (policy) database_.run("INSERT OR IGNORE INTO policies VALUES (?, ?)", {policy->id, policy->stored});
  }
}

StoredRequest StoredRequest::of(const JobAttributes& attributes, const Resolution& resolution) {
  StoredRequest request{attributes};
  for (const Unsupported& each : resolution.unsupported) {
    auto attribute = request.accepted.extract(each.name);
    if (each.objection != Objection::unknown) request.substituted.insert(std::move(attribute));
  }
  return request;
}

void JobStore::save_request(JobId id, const StoredRequest& request) {
  database_.run("REPLACE INTO requests (id, attributes, substituted) VALUES (?, ?, ?)",
                {row_of(id), attributes_json(request.accepted), attributes_json(request.substituted)});
}

void JobStore::forget(JobId id) {
  database_.run("DELETE FROM jobs WHERE id = ?", {row_of(id)});
  database_.run("DELETE FROM requests WHERE id = ?", {row_of(id)});
}

void JobStore::forget_policy(const std::string& id) {
  database_.run("DELETE FROM policies WHERE id = ?", {id});
}

std::string JobStore::old_ticket(std::int64_t id) {
  return database_.text("SELECT ticket FROM tickets WHERE id = ?", {id});
}

void JobStore::upgrade(const Settings& settings, PolicyFiles& files) {
  std::vector<std::pair<std::int64_t, std::string>> rows;
  // A record's members are in alphabetical order, and only version 2 and later have "version".
  database_.run(R"(SELECT id, job FROM jobs WHERE job NOT LIKE '%,"version":_}')", {},
                [&](const Database::Row& row) { rows.emplace_back(row.integer(0), row.text(1)); });
  const auto upgrade_row = [&](std::int64_t id, const std::string& record) {
    if (restore_job(record, [](const std::string&) { return nullptr; }, state_dir_)) return;
    auto [job, policy] = upgrade_job(record, old_ticket(id),
                                     [&](const std::string& name) { return settings.find_queue(name); });
    if (policy) job.policy = make_policy(files.keep_all(std::move(*policy)), state_dir_);
    if (job.delivery.ticket) {
      Ticket ticket = *job.delivery.ticket;
      for_each_file(ticket, [&](std::filesystem::path& file) { files.keep(file); });
      job.delivery.ticket = std::make_shared<const Ticket>(std::move(ticket));
    }
    save(job);
  };
  if (rows.empty()) return;
  commit(Durability::synced, [&] {
    for (const auto& row : rows) naming_job(row.first, [&] { upgrade_row(row.first, row.second); });
    database_.run("DELETE FROM tickets");
  });
}

void JobStore::each_job(const std::function<void(Job)>& visit) {
  std::map<std::string, SharedPolicy> known;
  const PolicySource policies = [&](const std::string& id) {
    SharedPolicy& policy = known[id];
    if (!policy)
      policy = restore_policy(database_.text("SELECT policy FROM policies WHERE id = ?", {id}), state_dir_);
    return policy;
  };
  database_.run("SELECT id, job FROM jobs ORDER BY id", {}, [&](const Database::Row& row) {
    visit(naming_job(row.integer(0), [&] {
      if (auto job = restore_job(row.text(1), policies, state_dir_)) return std::move(*job);
      return upgrade_job(row.text(1), old_ticket(row.integer(0)), [](const std::string&) { return nullptr; })
          .job;
    }));
  });
}

std::vector<std::string> JobStore::policy_ids() {
  std::vector<std::string> ids;
  database_.run("SELECT id FROM policies", {}, [&](const Database::Row& row) { ids.push_back(row.text(0)); });
  return ids;
}

StoredRequest JobStore::request(JobId id) {
  StoredRequest request;
  try {
    database_.run("SELECT attributes, substituted FROM requests WHERE id = ?", {row_of(id)},
                  [&](const Database::Row& row) {
                    request = {nlohmann::json::parse(row.text(0)).get<JobAttributes>(),
                               nlohmann::json::parse(row.text(1)).get<JobAttributes>()};
                  });
  } catch (const nlohmann::json::exception&) {
    throw Failure(fmt::format("The attributes of job {} in jobs.db are damaged.", row_of(id)));
  }
  return request;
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
