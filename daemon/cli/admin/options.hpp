#pragma once

#include <CLI/App.hpp>
#include <memory>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "conf/settings/settings.hpp"
#include "core/system/installed.hpp"

namespace quire {

/// The options that every administrator's command takes.
struct AdminOptions {
  std::string file = installed_settings();
  bool json = false;
};

/// Adds a subcommand that has -c and --json.
CLI::App& add_admin_command(CLI::App& parent, const std::string& name, const std::string& description,
                            AdminOptions& options);

/// Loads the settings for a command that opens the state folder itself, and becomes the folder's owner.
Settings enter_state_folder(const AdminOptions& options);

void add_queue_commands(CLI::App& app);
void add_user_commands(CLI::App& app);
void add_audit_commands(CLI::App& app);
void add_usage_commands(CLI::App& app);
void add_backup_commands(CLI::App& app);

}  // namespace quire
