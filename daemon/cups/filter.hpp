#pragma once

#include <string>
#include <vector>

namespace quire {

/// The filter(7) program of an attached queue. `arguments` start with the job's number. It writes nothing
/// unless the whole job could be marked, and else throws a Failure.
void filter_cups_job(const std::vector<std::string>& arguments);

}  // namespace quire
