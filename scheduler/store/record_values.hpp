// Checked reading of the plain values in a job's record.

#pragma once

#include <algorithm>
#include <climits>
#include <nlohmann/json.hpp>
#include "scheduler/jobs/job.hpp"

namespace quire {

/// Reads the members of one JSON object. A member that is absent or null has its default, and one of the
/// wrong type throws a std::exception.
class RecordReader {
 public:
  explicit RecordReader(const nlohmann::json& object) : object_(object) {}

  [[nodiscard]] const nlohmann::json* find(const char* name) const {
    const auto found = object_.find(name);
    return found == object_.end() || found->is_null() ? nullptr : &*found;
  }
  [[nodiscard]] std::optional<RecordReader> object(const char* name) const {
    return find(name) != nullptr ? std::optional(RecordReader(*find(name))) : std::nullopt;
  }
  [[nodiscard]] const nlohmann::json& list(const char* name) const {
    static const nlohmann::json none = nlohmann::json::array();
    return find(name) != nullptr ? *find(name) : none;
  }
  [[nodiscard]] std::string text(const char* name) const {
    return find(name) != nullptr ? find(name)->get<std::string>() : "";
  }
  [[nodiscard]] std::vector<std::string> texts(const char* name) const {
    return list(name).get<std::vector<std::string>>();
  }
  [[nodiscard]] JobAttributes attributes(const char* name) const {
    return find(name) != nullptr ? find(name)->get<JobAttributes>() : JobAttributes{};
  }
  [[nodiscard]] bool flag(const char* name) const { return find(name) != nullptr && find(name)->get<bool>(); }
  template <Spelled Enum>
  [[nodiscard]] Enum word(const char* name) const {
    return find(name) != nullptr ? from_keyword<Enum>(text(name)).value() : Enum{};
  }

  [[nodiscard]] std::int64_t number(const char* name, std::int64_t most) const {
    if (find(name) == nullptr) return 0;
    if (!find(name)->is_number_integer()) throw std::runtime_error("a count or a time is not a whole number");
    return std::clamp<std::int64_t>(find(name)->get<std::int64_t>(), 0, most);
  }
  // These bounds are far above any real value, and low enough that sums do not overflow.
  [[nodiscard]] int count(const char* name) const { return static_cast<int>(number(name, 1 << 30)); }
  [[nodiscard]] std::chrono::seconds duration(const char* name) const {
    return std::chrono::seconds(number(name, std::int64_t{1} << 51));
  }
  [[nodiscard]] std::optional<Time> time(const char* name) const {
    return find(name) != nullptr ? std::optional(Time(duration(name))) : std::nullopt;
  }

 private:
  const nlohmann::json& object_;
};

/// The members that every version of the record has in the same form.
Job read_common_members(const RecordReader& record);

}  // namespace quire
