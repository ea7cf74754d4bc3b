#pragma once

#include <string>
#include <vector>

#include "core/base/keywords.hpp"

namespace quire {

/// A `fault` keeps something from working. A `warning` may be meant, or could not be checked.
enum class Verdict { ok, warning, fault };
constexpr auto keywords(Verdict) {
  return spelled("ok", "warning", "fault");
}

struct Finding {
  Verdict verdict = Verdict::ok;
  /// What was checked, such as "queue hall".
  std::string subject;
  std::string sentence;
  /// What to do about it.
  std::string advice;
};

using Findings = std::vector<Finding>;

}  // namespace quire
