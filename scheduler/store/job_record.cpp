#include "scheduler/store/job_record.hpp"

#include <fmt/core.h>
#include "core/base/text.hpp"
#include "core/ticket/stored.hpp"
#include "scheduler/store/policy_record.hpp"
#include "scheduler/store/record_values.hpp"
#include "scheduler/store/routing_record.hpp"

namespace quire {
namespace {

using Json = nlohmann::json;

constexpr int job_version = 2;

Json time_json(const std::optional<Time>& time) {
  return time ? Json(time->time_since_epoch().count()) : Json();
}

void write_holds(Json& json, const Holds& holds) {
  if (holds.hold) json["hold"] = {{"until", time_json(holds.hold->until)}};
  if (holds.lock) json["lock"] = {{"password", holds.lock->password}, {"needs_name", holds.lock->needs_name}};
  if (holds.approval) json["approval"] = *holds.approval;
  if (holds.problem) json["problem"] = encode_problem(*holds.problem);
}

Holds read_holds(const RecordReader& record) {
  Holds holds;
  if (const auto hold = record.object("hold")) holds.hold = Hold{hold->time("until")};
  if (const auto lock = record.object("lock"))
    holds.lock = Lock{lock->text("password"), lock->flag("needs_name")};
  if (record.find("problem") != nullptr) holds.problem = decode_problem(record.text("problem"));
  if (record.find("approval") != nullptr) holds.approval = record.text("approval");
  return holds;
}

/// A retry is not stored, since a daemon that starts tries every job at once.
void write_state(Json& json, const State& state) {
  json["state"] = state_names.at(state.index());
  std::visit(
      [&](const auto& current) {
        if constexpr (requires { current.holds; }) write_holds(json, current.holds);
        if constexpr (requires { current.since; }) json["since"] = time_json(current.since);
        if constexpr (requires { current.reserved_until; })
          json["reserved_until"] = time_json(current.reserved_until);
        if constexpr (requires { current.expires; }) json["expires"] = time_json(current.expires);
        if constexpr (requires { current.ending; }) {
          json["ending"] = {{"state", keyword(current.ending.state)},
                            {"reason", current.ending.reason},
                            {"message", current.ending.message}};
        }
      },
      state);
}

template <std::size_t Index = 0>
State state_named(std::string_view name) {
  if constexpr (Index < state_names.size()) {
    return name == state_names[Index] ? State(std::in_place_index<Index>) : state_named<Index + 1>(name);
  }
  throw std::runtime_error("its state is unknown");
}

State read_state(const RecordReader& record) {
  State state = state_named(record.text("state"));
  std::visit(
      [&](auto& current) {
        if constexpr (requires { current.holds; }) current.holds = read_holds(record);
        if constexpr (requires { current.since; }) current.since = record.time("since").value_or(Time());
        if constexpr (requires { current.reserved_until; })
          current.reserved_until = record.time("reserved_until");
        if constexpr (requires { current.expires; }) current.expires = record.time("expires");
        if constexpr (requires { current.ending; }) {
          const RecordReader ending = record.object("ending").value();
          current.ending = {ending.word<JobState>("state"), ending.text("reason"), ending.text("message")};
        }
      },
      state);
  return state;
}

void write_ticket(Json& json, const std::shared_ptr<const Ticket>& shared,
                  const std::filesystem::path& state_dir) {
  if (!shared) return;
  Ticket ticket = *shared;
  for_each_file(ticket, [&](std::filesystem::path& file) { make_relative(file, state_dir); });
  json["ticket"] = store_ticket(ticket);
}

std::shared_ptr<const Ticket> read_ticket(const RecordReader& record,
                                          const std::filesystem::path& state_dir) {
  if (record.find("ticket") == nullptr) return nullptr;
  Ticket ticket = restore_ticket(record.text("ticket"));
  for_each_file(ticket, [&](std::filesystem::path& file) { make_absolute(file, state_dir); });
  return std::make_shared<const Ticket>(std::move(ticket));
}

Job read_job(const RecordReader& record, const PolicySource& policies,
             const std::filesystem::path& state_dir) {
  Job job = read_common_members(record);
  job.state = read_state(record);
  job.require_tls = record.flag("require_tls");
  // An earlier record does not tell.
  job.was_locked = record.find("was_locked") == nullptr || record.flag("was_locked");
  if (record.find("priority") != nullptr)
    job.priority = static_cast<int>(record.number("priority", highest_priority));
  const bool needs_policy = !job.is<state::Settling, state::Retained, state::Finished>();
  if (needs_policy || record.find("policy") != nullptr) job.policy = policies(record.text("policy"));
  if (const auto inspection = record.object("inspection")) {
    job.inspection = DocumentFacts{inspection->count("pages"),          {},
                                   inspection->count("selected_pages"), inspection->count("sides"),
                                   inspection->count("color_sides"),    inspection->texts("formats"),
                                   inspection->attributes("options")};
    for (const Json& name : inspection->list("page_sizes")) {
      if (const auto media = find_media(name.get<std::string>()))
        job.inspection->page_sizes.push_back(*media);
    }
  }
  read_routing(record, policies, job);
  read_charge(record, job);
  job.delivery.position.paper_run = record.count("paper_run");
  job.delivery.ticket = read_ticket(record, state_dir);
  if (const auto part = record.object("in_transit")) {
    const auto id = [&](const char* name) { return static_cast<int>(part->number(name, INT_MAX)); };
    job.delivery.in_transit = Transmission{
        id("printer_job"),
        part->find("last_job_before") != nullptr ? std::optional(id("last_job_before")) : std::nullopt,
        part->flag("whole"),
        {part->count("pages"), part->count("impressions"), part->count("sheets")},
        read_ticket(*part, state_dir)};
  }
  return job;
}

}  // namespace

Job read_common_members(const RecordReader& record) {
  Job job{
      .facts = {JobId{static_cast<int>(record.number("id", INT_MAX))}, record.text("user"),
                record.word<Identity>("identity"), record.text("title"), record.text("host"),
                record.text("queue"), record.text("trace"),
                record.text(record.find("printer") != nullptr ? "printer" : "queue"), record.text("cost")},
      .printer = record.text("device"),
      .format = record.text("format"),
      .delivery = {.counts = {record.count("pages"), record.count("impressions"), record.count("sheets")},
                   .position = {record.count("parts_done")},
                   .repeats = record.count("repeats")},
      .released_by = record.text("released_by"),
      .created = record.time("created").value_or(Time()),
      .started = record.time("started"),
      .finished = record.time("finished")};
  for (const Json& each : record.list("documents")) {
    const RecordReader document(each);
    job.documents.push_back(
        {static_cast<std::uint64_t>(document.number("size", INT64_MAX)), document.text("sha256")});
  }
  return job;
}

std::string store_job(const Job& job, const std::filesystem::path& state_dir) {
  const Delivery& delivery = job.delivery;
  Json json{{"version", job_version},
            {"id", job.number()},
            {"user", job.facts.user},
            {"identity", keyword(job.facts.identity)},
            {"title", job.facts.title},
            {"host", job.facts.host},
            {"queue", job.facts.queue},
            {"trace", job.facts.trace},
            {"printer", job.facts.printer},
            {"cost", job.facts.cost},
            {"device", job.printer},
            {"require_tls", job.require_tls},
            {"documents", Json::array()},
            {"format", job.format},
            {"pages", delivery.counts.pages},
            {"impressions", delivery.counts.impressions},
            {"sheets", delivery.counts.sheets},
            {"parts_done", delivery.position.part},
            {"paper_run", delivery.position.paper_run},
            {"repeats", delivery.repeats},
            {"released_by", job.released_by},
            {"priority", job.priority},
            {"was_locked", job.was_locked},
            {"created", time_json(job.created)},
            {"started", time_json(job.started)},
            {"finished", time_json(job.finished)}};
  write_state(json, job.state);
  write_routing(json, job);
  write_charge(json, job);
  if (job.policy) json["policy"] = job.policy->id;
  for (const auto& document : job.documents)
    json["documents"].push_back({{"size", document.size}, {"sha256", document.sha256}});
  if (job.inspection) {
    json["inspection"] = {
        {"pages", job.inspection->pages},     {"selected_pages", job.inspection->selected_pages},
        {"sides", job.inspection->sides},     {"color_sides", job.inspection->color_sides},
        {"formats", job.inspection->formats}, {"options", job.inspection->options}};
    for (const Media& media : job.inspection->page_sizes)
      json["inspection"]["page_sizes"].push_back(media.name);
  }
  write_ticket(json, delivery.ticket, state_dir);
  if (const auto& part = delivery.in_transit) {
    json["in_transit"] = {{"printer_job", part->printer_job},
                          {"last_job_before", part->last_job_before ? Json(*part->last_job_before) : Json()},
                          {"whole", part->whole},
                          {"pages", part->given.pages},
                          {"impressions", part->given.impressions},
                          {"sheets", part->given.sheets}};
    write_ticket(json["in_transit"], part->ticket, state_dir);
  }
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::optional<Job> restore_job(std::string_view json, const PolicySource& policies,
                               const std::filesystem::path& state_dir) {
  try {
    const Json members = Json::parse(json);
    const RecordReader record(members);
    if (record.count("version") > job_version) throw std::runtime_error("a later Quire wrote it");
    if (record.find("version") == nullptr) return std::nullopt;
    return read_job(record, policies, state_dir);
  } catch (const Failure&) {
    throw;
  } catch (const std::exception& error) {
    throw Failure(fmt::format("The job's record is damaged: {}.", clean_text(error.what())));
  }
}

}  // namespace quire
