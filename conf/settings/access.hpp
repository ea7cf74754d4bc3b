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
  /// If both lists are empty, anyone may print.
  std::vector<std::string> users;
  std::vector<std::string> groups;
  /// These are the accepted ways to verify a name. If the list is empty, a claimed name is enough.
  std::vector<Proof> proofs;
  /// If this is set, every job waits until its owner has signed in and released it.
  bool secure_release = false;
  /// A job that nobody has released within this time is cancelled.
  std::chrono::seconds hold_time = std::chrono::hours(72);

  [[nodiscard]] bool accepts(Proof proof) const;
  /// Returns whether a client that sends only a claimed name is asked to sign in.
  [[nodiscard]] bool asks_for_password() const {
    return accepts(Proof::password) && !accepts(Proof::release);
  }
};

/// Returns the keys of a `[queue.NAME]` section that `read_queue_access` reads.
std::vector<std::string> queue_access_keys();
QueueAccess read_queue_access(const Section& queue);

}  // namespace quire
