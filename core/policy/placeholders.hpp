#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace quire {

/// Replaces each `{name}` in one pass, so a value that holds braces stays as it is. `{{` and `}}` stand for
/// literal braces.
std::string fill_placeholders(std::string_view pattern,
                              const std::function<std::string(std::string_view)>& value_of);

std::vector<std::string> placeholders_in(std::string_view pattern);

/// Returns the placeholder names that marks and banners may use.
std::vector<std::string> job_placeholders();

}  // namespace quire
