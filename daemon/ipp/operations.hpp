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
  /// An operation has one of these two. The second is for those that wait for a document or for the disk.
  void (*answer)(Call&) = nullptr;
  Task<> (*perform)(Call&) = nullptr;
};

const std::vector<Operation>& operations();

// submission.cpp
Task<> print_job(Call& call);
void validate_job(Call& call);
Task<> create_job(Call& call);
Task<> send_document(Call& call);
Task<> close_job(Call& call);
Task<> hold_job(Call& call);

// job_attributes.cpp
void add_job_group(Call& call, const Job& job, const Selection& selection);
/// What the answer to a submission has.
void add_job_summary(Call& call, const Job& job);

// printer_status.cpp
void get_printer_attributes(Call& call);

}  // namespace quire
