#pragma once

#include "daemon/chain/run.hpp"
#include "scheduler/routing/fleet.hpp"

namespace quire {

/// A job as the filters need it, before it has a ticket.
struct UnboundJob {
  /// Its `ticket` is not read.
  ChainJob chain;
  JobFacts facts;
  JobAttributes attributes;
  std::vector<std::string> document_passwords;
};

/// Has confined filters read the documents as they would print on `queue`, for its rules and for the choice
/// of a printer. It blocks, and throws a Failure.
DocumentFacts inspect_job(const Fleet& fleet, const Queue& queue, const UnboundJob& job,
                          ChainControl& control);

/// What a job with its ticket costs, from the sides that it makes. It blocks, and throws a Failure.
Charge charge_for(const ChainJob& job, const std::optional<Prices>& prices, ChainControl& control);

/// The text for the placeholder {cost}, which is empty for a queue without prices.
std::string cost_text(const Charge& charge, const std::optional<Prices>& prices);

}  // namespace quire
