#include "scheduler/jobs/policy_change.hpp"

namespace quire {

std::optional<Queue> revised_policy(const Job& job, const Queue& current) {
  if (job.running() || job.ending() != nullptr) return std::nullopt;
  const Queue& kept = job.policy->queue;
  const Holds* holds = job.holds();
  if (holds != nullptr && holds->problem && holds->problem->fault == Fault::policy) {
    Queue revised = current;
    revised.access = kept.access;
    return revised;
  }
  if (current.device.uri == kept.device.uri && current.pool == kept.pool &&
      current.device.folder == kept.device.folder && current.device.authority == kept.device.authority)
    return std::nullopt;
  Queue revised = with_printer_of(kept, current);
  revised.sides = kept.layout.folded() && current.sides == Sides::one_sided ? std::nullopt : current.sides;
  return revised;
}

Queue with_printer_of(Queue queue, const Queue& other) {
  queue.destination = other.printing_queue() == queue.name ? "" : other.printing_queue();
  queue.location = other.location;
  queue.device = other.device;
  queue.pool = other.pool;
  queue.printer = other.printer;
  queue.quirks = other.quirks;
  queue.finishes_booklets = other.finishes_booklets;
  queue.ppd = other.ppd;
  queue.pjl = other.pjl;
  queue.manual_duplex = other.manual_duplex;
  queue.refeed = other.refeed;
  queue.resolution = other.resolution;
  queue.color_mode = other.color_mode;
  queue.tray = other.tray;
  queue.finishings = other.finishings;
  return queue;
}

}  // namespace quire
