#pragma once

#include "conf/settings/settings.hpp"
#include "daemon/cli/doctor/findings.hpp"

namespace quire {

// Each of these adds at least one finding, unless the settings give it nothing to check.

// queue_checks.cpp

/// Reaches for each queue's printer, and makes a trial page for it without sending that.
void check_queues(const Settings& settings, Findings& findings);

// network_checks.cpp

void check_ports(const Settings& settings, Findings& findings);
void check_announcing(const Settings& settings, Findings& findings);
void check_server_certificate(const Settings& settings, Findings& findings);

// machine_checks.cpp

void check_fonts(const Settings& settings, Findings& findings);
void check_disk(const Settings& settings, Findings& findings);
void check_confinement(const Settings& settings, Findings& findings);
void check_audit_log(const Settings& settings, Findings& findings);
void check_sign_in(const Settings& settings, Findings& findings);

/// Returns the path, or else the nearest folder above it that exists.
std::filesystem::path nearest_existing(std::filesystem::path path);
/// Whether this process has the rights of the daemon's user over the state folder, or the folder is yet to be
/// made.
bool can_use_state_folder(const Settings& settings);

}  // namespace quire
