#pragma once

#include <string>
#include <vector>

#include "conf/settings/queue.hpp"
#include "core/ticket/ticket.hpp"
#include "scheduler/request/attributes.hpp"

namespace quire {

enum class Objection {
  /// Quire has no such attribute.
  unknown,
  /// The job can print sensibly with another value, unless the client demands fidelity.
  substituted,
  /// Printing anyway would waste paper on the wrong thing, so the job must be refused.
  refused,
};

/// An attribute for IPP's unsupported-attributes group.
struct Unsupported {
  std::string name;
  Objection objection = Objection::unknown;
  std::string sentence;
  /// Of a set of enums that was partly applied, the values that were passed over.
  std::vector<int> values;
};

struct Resolution {
  Ticket ticket;
  std::vector<Unsupported> unsupported;
  /// Some values or members of these were passed over and the rest applied, so the job keeps them.
  std::vector<Unsupported> partly_applied;

  /// Both lists, for telling the client.
  [[nodiscard]] std::vector<Unsupported> objections() const;
  /// The first attribute that the job must be refused for, or null.
  [[nodiscard]] const Unsupported* refusal() const;
};

/// Turns a request and a queue's policy into a ticket. `printer` comes from `queue_printer`. With no
/// attributes, the ticket shows the queue's defaults. No attribute can take a mark away.
Resolution resolve_ticket(const Queue& queue, const Printer& printer, const JobFacts& job,
                          const JobAttributes& attributes);

/// The attributes that `resolve_ticket` understands.
std::vector<std::string> job_attribute_names();

}  // namespace quire
