#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conf/settings/access.hpp"
#include "core/ticket/ticket.hpp"

namespace quire {

/// Who is asking.
struct Caller {
  std::string name;
  /// Absent where the name is only claimed.
  std::optional<Proof> proof;
  std::vector<std::string> groups;
  bool admin = false;
  std::string host;
  /// Under TLS, or on the control socket.
  bool confidential = false;

  [[nodiscard]] Identity identity() const { return proof ? Identity::verified : Identity::claimed; }
  /// A password or the kernel vouches for the name. A personal URL sits in printer lists, and counts for
  /// less.
  [[nodiscard]] bool signed_in() const { return proof == Proof::password; }
};

/// Takes the domain off `DOMAIN\user` and `user@DOMAIN`, if it matches one of the patterns.
std::string without_domain(const std::string& name, const std::vector<std::string>& domains);

}  // namespace quire
