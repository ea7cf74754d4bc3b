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

/// What an operation is addressed to. Each of these may also be given a job's URI.
enum class Addressee { queue, server, either };

struct Operation {
  ipp_op_t code;
  Role role;
  /// An operation has one of these two. The second is for those that wait for a document or for the disk.
  void (*answer)(Call&) = nullptr;
  Task<> (*perform)(Call&) = nullptr;
  Addressee addressee = Addressee::queue;
};

const std::vector<Operation>& operations();

/// Whether it is one with which `lpadmin` sets queues up.
bool is_queue_administration(ipp_op_t code);

// job_listing.cpp
void get_jobs(Call& call);
void get_job_attributes(Call& call);
/// The request's "job-ids".
std::optional<std::set<JobId>> listed_jobs(Call& call);

// job_control.cpp
Task<> cancel_job(Call& call);
Task<> cancel_my_jobs(Call& call);
Task<> cancel_jobs(Call& call);
Task<> release_job(Call& call);
Task<> restart_job(Call& call);
Task<> move_job(Call& call);
Task<> set_job_attributes(Call& call);

// notification.cpp
void create_subscriptions(Call& call);
/// Makes the subscriptions that came with a new job.
void subscribe_to_new_job(Call& call, JobId id);
void get_subscription_attributes(Call& call);
void get_subscriptions(Call& call);
void renew_subscription(Call& call);
void cancel_subscription(Call& call);
void get_notifications(Call& call);

// cups_printers.cpp
void cups_get_printers(Call& call);
void cups_get_classes(Call& call);
void cups_get_default(Call& call);
/// What a queue has beyond IPP's attributes, or in their place, when it is asked at a cupsd's address.
void describe_for_cups(IppMessage& out, Call& call, const Queue& queue, const QueueStatus& status);

// submission.cpp
/// The job attributes of a request, less those about holding, locking and naming the job.
JobAttributes read_job_template(Call& call, const Queue& queue);
std::optional<int> read_priority(Call& call);
/// Puts an attribute that was passed over into the answer.
void report_objection(Call& call, const Unsupported& objection);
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
void add_printer_group(Call& call, const Queue& queue, const Selection& selection);

}  // namespace quire
