#pragma once

#include "conf/settings/queue.hpp"
#include "daemon/identity/caller.hpp"
#include "daemon/identity/refusal.hpp"
#include "scheduler/jobs/job.hpp"

namespace quire {

/// A verified job belongs to that verified name. A claimed one belongs to whoever gives the same name.
bool owns(const Caller& caller, const Job& job);

/// Whether the caller may change the job, and see its title and where it came from.
bool controls(const Caller& caller, const Job& job);

/// The name that the queue will print for this caller is verified in a way that the queue takes.
bool satisfies(const Caller& caller, const QueueAccess& access);

// Each throws a Refusal that says what is lacking.

void demand_admin(const Caller& caller);
void demand_control(const Caller& caller, const Job& job);
void demand_transport(const Caller& caller, const Queue& queue);
void demand_membership(const Caller& caller, const Queue& queue);
void demand_right_to_print(const Caller& caller, const Queue& queue);

}  // namespace quire
