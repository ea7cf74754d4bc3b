#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "core/base/keywords.hpp"

namespace quire {

class Section;

/// The ways in which a name becomes verified.
enum class Proof { password, personal_url, release };
constexpr auto keywords(Proof) {
  return spelled("password", "personal-url", "release");
}

/// Who may print to a queue.
struct QueueAccess {
  bool require_tls = false;
  /// With both empty, anyone.
  std::vector<std::string> users;
  std::vector<std::string> groups;
  /// Empty where a claimed name will do.
  std::vector<Proof> proofs;
  /// Every job waits until its owner has signed in and released it.
  bool secure_release = false;
  /// A job that nobody has released by then is cancelled.
  std::chrono::seconds hold_time = std::chrono::hours(72);

  [[nodiscard]] bool accepts(Proof proof) const;
  /// Whether a job that comes with only a claimed name gets a demand to sign in.
  [[nodiscard]] bool asks_for_password() const {
    return accepts(Proof::password) && !accepts(Proof::release);
  }
};

/// The keys of a `[queue.NAME]` section that `read_queue_access` reads.
std::vector<std::string> queue_access_keys();
QueueAccess read_queue_access(const Section& queue);

}  // namespace quire
