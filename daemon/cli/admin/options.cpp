#include "daemon/cli/admin/options.hpp"

#include <grp.h>
#include <sys/stat.h>
#include <unistd.h>

#include <pwd.h>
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

void become_state_owner(const std::filesystem::path& state_dir) {
  struct stat folder{};
  if (geteuid() != 0 || stat(state_dir.c_str(), &folder) != 0 || folder.st_uid == 0) return;
  // The owner's other groups may be what lets it read a key.
  const passwd* owner = getpwuid(folder.st_uid);  // NOLINT(concurrency-mt-unsafe): no other thread runs yet.
  const int grouped = owner != nullptr ? initgroups(owner->pw_name, folder.st_gid) : setgroups(0, nullptr);
  if (grouped != 0 || setgid(folder.st_gid) != 0 || setuid(folder.st_uid) != 0)
    fail_system("act as the owner of " + state_dir.string());
}

Settings enter_state_folder(const AdminOptions& options) {
  Settings settings = load_settings(options.file);
  become_state_owner(settings.server.state_dir);
  return settings;
}

}  // namespace quire
