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
  if (current.device.uri == kept.device.uri && current.device.folder == kept.device.folder &&
      current.device.authority == kept.device.authority)
    return std::nullopt;
  Queue revised = kept;
  revised.device = current.device;
  revised.printer = current.printer;
  revised.quirks = current.quirks;
  revised.finishes_booklets = current.finishes_booklets;
  revised.ppd = current.ppd;
  revised.pjl = current.pjl;
  revised.manual_duplex = current.manual_duplex;
  revised.refeed = current.refeed;
  revised.resolution = current.resolution;
  revised.color_mode = current.color_mode;
  revised.tray = current.tray;
  revised.finishings = current.finishings;
  revised.sides = kept.layout.folded() && current.sides == Sides::one_sided ? std::nullopt : current.sides;
  return revised;
}

}  // namespace quire
