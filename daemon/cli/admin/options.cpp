#include "daemon/cli/admin/options.hpp"

#include <grp.h>
#include <sys/stat.h>
#include <unistd.h>

#include <CLI/CLI.hpp>

#include "core/system/descriptor.hpp"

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
  struct stat folder{};
  if (geteuid() == 0 && stat(settings.server.state_dir.c_str(), &folder) == 0 && folder.st_uid != 0 &&
      (setgroups(0, nullptr) != 0 || setgid(folder.st_gid) != 0 || setuid(folder.st_uid) != 0)) {
    fail_system("act as the owner of " + settings.server.state_dir.string());
  }
  return settings;
}

}  // namespace quire
