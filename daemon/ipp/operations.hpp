#pragma once

#include <vector>

#include "daemon/ipp/call.hpp"

namespace quire {

/// What an operation needs before it is called. Rights to a job are the print service's to check.
enum class Role {
  /// No caller is worked out, and no login is ever asked for.
  anyone,
  user,
  admin,
};

struct Operation {
  ipp_op_t code;
  Role role;
  /// One of the two. Only an operation with a document has to wait.
  void (*answer)(Call&) = nullptr;
  Task<> (*receive)(Call&) = nullptr;
};

const std::vector<Operation>& operations();

// submission.cpp
Task<> print_job(Call& call);
void validate_job(Call& call);
void create_job(Call& call);
Task<> send_document(Call& call);
void close_job(Call& call);
void hold_job(Call& call);

// job_attributes.cpp
void add_job_group(Call& call, const Job& job, const Selection& selection);
/// What the answer to a submission has.
void add_job_summary(Call& call, JobId id);

// printer_status.cpp
void get_printer_attributes(Call& call);

}  // namespace quire
