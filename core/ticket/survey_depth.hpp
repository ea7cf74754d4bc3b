#pragma once

#include "core/base/keywords.hpp"

namespace quire {

/// What a survey of a job's sides finds out about their colour. The keyword is quire-compose's option.
enum class SurveyDepth {
  no_color,
  /// It looks at each side of the document.
  each_color,
  /// It takes every side after the first in colour for grey.
  any_color,
  /// It looks at banners too, and ends at the first side in colour.
  first_color,
};
constexpr auto keywords(SurveyDepth) {
  return spelled("count-sides", "count-color", "count-and-find-color", "find-color");
}

}  // namespace quire
