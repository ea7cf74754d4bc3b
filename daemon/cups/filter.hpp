#pragma once

#include <string>
#include <vector>

namespace quire {

/// Acts as the filter(7) program of an attached queue. `arguments` start with the job's number. If the whole
/// job cannot be marked, it writes nothing and throws a Failure.
void filter_cups_job(const std::vector<std::string>& arguments);

}  // namespace quire
