#include "scheduler/jobs/job.hpp"

#include <array>
#include <nlohmann/json.hpp>

namespace quire {
namespace {

using Json = nlohmann::json;

template <class Record>
void each_member(Record& job, const auto& visit) {
  visit("id", job.facts.id);
  visit("user", job.facts.user);
  visit("identity", job.facts.identity);
  visit("title", job.facts.title);
  visit("host", job.facts.host);
  visit("queue", job.facts.queue);
  visit("trace", job.facts.trace);
  visit("transport", job.device.transport);
  visit("uri", job.device.uri);
  visit("device", job.device.identity);
  visit("folder", job.device.folder);
  visit("state", job.state);
  visit("reason", job.reason);
  visit("message", job.message);
  visit("documents", job.documents);
  visit("spooled", job.spooled);
  visit("open", job.open);
  visit("arriving", job.arriving);
  visit("provisional", job.provisional);
  visit("held", job.held);
  visit("held_until", job.held_until);
  visit("locked", job.locked);
  visit("password", job.password);
  visit("needs_name", job.needs_name);
  visit("released_by", job.released_by);
  visit("hold_time", job.hold_time);
  visit("created", job.created);
  visit("touched", job.touched);
  visit("started", job.started);
  visit("finished", job.finished);
  visit("format", job.format);
  visit("pages", job.pages);
  visit("impressions", job.impressions);
  visit("sheets", job.sheets);
  visit("parts_done", job.parts_done);
  visit("sending", job.sending);
  visit("repeats", job.repeats);
  visit("audited", job.audited);
}

template <class Value>
Json written(const Value& value) {
  if constexpr (Spelled<Value>) {
    return keyword(value);
  } else if constexpr (std::is_same_v<Value, std::chrono::seconds>) {
    return value.count();
  } else if constexpr (std::is_same_v<Value, Time>) {
    return written(value.time_since_epoch());
  } else if constexpr (std::is_same_v<Value, std::optional<Time>>) {
    return value ? written(*value) : Json();
  } else {
    return value;
  }
}

template <class Value>
Value restored(const Json& json) {
  if constexpr (Spelled<Value>) {
    return from_keyword<Value>(json.get<std::string>()).value();
  } else if constexpr (std::is_same_v<Value, std::chrono::seconds>) {
    return Value(json.get<std::int64_t>());
  } else if constexpr (std::is_same_v<Value, Time> || std::is_same_v<Value, std::optional<Time>>) {
    return Time(restored<std::chrono::seconds>(json));
  } else {
    return json.get<Value>();
  }
}

}  // namespace

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SpooledDocument, size, sha256)

std::string iso_time(Time time) {
  const std::time_t seconds = time.time_since_epoch().count();
  std::tm parts{};
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&seconds, &parts))};
}

std::uint64_t Job::size() const {
  std::uint64_t total = 0;
  for (const auto& document : documents) total += document.size;
  return total;
}

std::string store_job(const Job& job) {
  Json json;
  each_member(job, [&](const char* name, const auto& value) { json[name] = written(value); });
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Job restore_job(std::string_view json) {
  const Json members = Json::parse(json);
  Job job;
  each_member(job, [&]<class Value>(const char* name, Value& value) {
    const auto found = members.find(name);
    if (found != members.end() && !found->is_null()) value = restored<Value>(*found);
  });
  return job;
}

}  // namespace quire
