// The blocking work that is done for a job, each piece on a thread of its own.

#pragma once

#include <filesystem>
#include <vector>
#include "daemon/delivery/deliver.hpp"
#include "scheduler/jobs/events.hpp"
#include "scheduler/request/attributes.hpp"
#include "scheduler/routing/fleet.hpp"
#include "scheduler/store/document_passwords.hpp"

namespace quire {

/// All that such a thread needs, as values of its own.
struct JobWork {
  Job job;
  JobAttributes attributes;
  /// What the job's IPP printer last said that it can do.
  std::optional<Printer> printer;
  std::vector<std::filesystem::path> documents;
  std::filesystem::path scratch;
  std::filesystem::path certificates;
  DocumentPasswords passwords;
  DebugLog debug;
  std::shared_ptr<RenderBudget> budget;
  /// Only for an inspection.
  std::optional<Fleet> fleet;
  /// Whether the job's sides have to be counted before it prints, for a price or a quota.
  bool counted = false;
  /// Blocks until the charge has been reserved, and throws a Failure if it cannot be.
  std::function<void(const Charge&)> reserve;
  std::weak_ptr<const ForkServer> standby;
};

// These never throw.

/// Binds the job to its printer, and makes one attempt to print it.
DeliveryResult attempt_printing(const JobWork& work, ChainControl& control, const DeliveryObserver& observer);
/// The result of an attempt that failed before it could do anything.
DeliveryResult failed_start(const std::exception& error);
event::Inspected inspect_documents(const JobWork& work, ChainControl& control);

}  // namespace quire
