#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include "conf/settings/people.hpp"
#include "core/policy/printer.hpp"

namespace quire {

/// Both ends are included, and either may be open.
struct CountRange {
  std::optional<std::int64_t> least;
  std::optional<std::int64_t> most;

  [[nodiscard]] bool is_open() const { return !least && !most; }
  [[nodiscard]] bool holds(std::int64_t count) const {
    return count >= least.value_or(count) && count <= most.value_or(count);
  }
};

/// Minutes after midnight. The end is not included, and may lie before the start.
struct TimeOfDay {
  int from = 0;
  int until = 0;
};

/// What a job must be like for a rule to fire. A list holds if any of its members does, or if it is empty.
struct RuleConditions {
  /// A job must match both the users and the groups, and neither of the exceptions.
  People people;
  People except;
  std::vector<std::string> networks;
  std::vector<std::string> except_networks;
  std::vector<std::string> titles;
  std::vector<TimeOfDay> times;
  /// 0 is Sunday.
  std::vector<int> days;
  /// MIME types.
  std::vector<std::string> formats;
  std::optional<ColorMode> color_mode;
  std::vector<Media> media;
  CountRange copies;
  CountRange bytes;
  CountRange pages;
  CountRange sides;
  CountRange color_sides;
};

/// A `[[queue.NAME.rule]]`.
struct JobRule {
  /// Such as "hall rule 2", or the name that the administrator has given it.
  std::string name;
  RuleConditions when;
  /// IPP job attributes.
  std::map<std::string, std::string> set;
  std::string route;
  bool hold = false;
  /// The sentence that the user is given, or empty.
  std::string deny;
  std::chrono::seconds drop_duplicates{0};
};

std::vector<JobRule> read_job_rules(const Section& queue, const std::string& queue_name);

}  // namespace quire
