#include "daemon/cli/commands.hpp"
#include <unistd.h>
#include <CLI/CLI.hpp>
#include "core/system/descriptor.hpp"
#include "daemon/import/import_cups.hpp"

namespace quire {

void add_import_command(CLI::App& app) {
  const auto folder = std::make_shared<std::string>("/etc/cups");
  CLI::App& command =
      *app.add_subcommand("import-cups", "Print settings for the queues of a cupsd, and change nothing");
  command.add_option("FOLDER", *folder, "The folder with printers.conf, if not /etc/cups")->type_name("");
  command.callback([folder] { write_all(STDOUT_FILENO, import_cups(*folder)); });
}

}  // namespace quire
