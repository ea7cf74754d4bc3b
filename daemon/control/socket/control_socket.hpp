#pragma once

#include <filesystem>

#include "core/system/descriptor.hpp"

namespace quire {

// `control.sock` in the state folder speaks HTTP. Any user may connect, and the kernel says who they are.

Descriptor listen_for_control(const std::filesystem::path& state_dir);
/// Throws a Failure that says so if no daemon is running.
Descriptor connect_to_control(const std::filesystem::path& state_dir);
void remove_control_socket(const std::filesystem::path& state_dir);

}  // namespace quire
