#include "scheduler/jobs/job.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <climits>
#include <nlohmann/json.hpp>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"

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

/// Far above any real value, and low enough that sums do not overflow and each time has a date.
constexpr std::int64_t most_stored_count = 1 << 30;
constexpr std::int64_t most_stored_seconds = std::int64_t{1} << 51;

std::int64_t whole_number(const Json& json, std::int64_t most) {
  if (!json.is_number_integer()) throw std::runtime_error("a count or a time is not a whole number");
  return std::clamp<std::int64_t>(json.get<std::int64_t>(), 0, most);
}

template <class Value>
Value restored(const Json& json) {
  if constexpr (Spelled<Value>) {
    return from_keyword<Value>(json.get<std::string>()).value();
  } else if constexpr (std::is_same_v<Value, std::chrono::seconds>) {
    return Value(whole_number(json, most_stored_seconds));
  } else if constexpr (std::is_same_v<Value, JobId>) {
    return JobId{static_cast<int>(whole_number(json, INT_MAX))};
  } else if constexpr (std::is_same_v<Value, int>) {
    return static_cast<int>(whole_number(json, most_stored_count));
  } else if constexpr (std::is_same_v<Value, Time> || std::is_same_v<Value, std::optional<Time>>) {
    return Time(restored<std::chrono::seconds>(json));
  } else {
    return json.get<Value>();
  }
}

}  // namespace

void to_json(Json& json, const SpooledDocument& document) {
  json = {{"size", document.size}, {"sha256", document.sha256}};
}

void from_json(const Json& json, SpooledDocument& document) {
  document = {static_cast<std::uint64_t>(whole_number(json.at("size"), INT64_MAX)),
              json.at("sha256").get<std::string>()};
}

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
  Job job;
  try {
    const Json members = Json::parse(json);
    each_member(job, [&]<class Value>(const char* name, Value& value) {
      const auto found = members.find(name);
      if (found != members.end() && !found->is_null()) value = restored<Value>(*found);
    });
  } catch (const std::exception& error) {
    throw Failure(fmt::format("The job's record is damaged: {}.", clean_text(error.what())));
  }
  return job;
}

}  // namespace quire
