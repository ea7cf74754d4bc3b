#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "core/system/descriptor.hpp"

namespace quire {

/// Anyone may pass through it to the control socket. All else in it is private.
void make_state_folder(const std::filesystem::path& folder);

/// Makes the folder, and keeps a second daemon out of it for as long as the result lives. Returns nothing if
/// another process holds the lock.
std::optional<Descriptor> lock_state_folder(const std::filesystem::path& folder);

/// The key behind trace codes, job passwords and the queues' UUIDs. It is made once.
std::string server_secret(const std::filesystem::path& folder);

}  // namespace quire
