// The members of a job's record for its sender, its rules, its pool and what it costs. Each is left out while
// it has nothing to say.

#pragma once

#include "scheduler/store/job_record.hpp"
#include "scheduler/store/record_values.hpp"

namespace quire {

void write_routing(nlohmann::json& json, const Job& job);
void read_routing(const RecordReader& record, const PolicySource& policies, Job& job);
void write_charge(nlohmann::json& json, const Job& job);
void read_charge(const RecordReader& record, Job& job);

}  // namespace quire
