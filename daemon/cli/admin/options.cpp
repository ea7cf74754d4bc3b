#include "daemon/cli/admin/options.hpp"
#include "daemon/cli/admin/state_owner.hpp"

#include <CLI/CLI.hpp>

namespace quire {

CLI::App& add_admin_command(CLI::App& parent, const std::string& name, const std::string& description,
                            AdminOptions& options) {
  CLI::App& command = *parent.add_subcommand(name, description);
  command.add_option("-c,--config", options.file, "The conf file, if not the installed one")
      ->type_name("FILE");
  command.add_flag("--json", options.json, "Print JSON");
  return command;
}

Settings enter_state_folder(const AdminOptions& options) {
  Settings settings = load_settings(options.file);
  become_state_owner(settings.server.state_dir);
  return settings;
}

}  // namespace quire
