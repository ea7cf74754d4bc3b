#include "daemon/cli/commands.hpp"
#include "daemon/cli/setup/setup.hpp"

namespace quire {

void add_setup_commands(CLI::App& app) {
  const auto options = std::make_shared<SetupOptions>();
  CLI::App& discover = add_admin_command(
      app, "discover", "List the printers that announce themselves on the network", *options);
  CLI::App& setup =
      add_admin_command(app, "setup", "Write a first conf file for the printers that you choose", *options);
  setup.add_option("--output", options->file, "The same as -c")->type_name("FILE");
  setup
      .add_option("--printer", options->printers,
                  "A number or name from quire discover, an address, or all; QUEUE= before it names the "
                  "queue; may be repeated")
      ->type_name("PRINTER")
      ->allow_extra_args(false);
  auto* admin = setup
                    .add_option("--admin", options->admin,
                                "The first administrator; the password is read from standard input")
                    ->type_name("NAME");
  setup.add_flag("--no-admin", options->no_admin, "Make no administrator")->excludes(admin);
  setup.add_option("--language", options->language,
                   "The language of banners and job messages, if not the locale's");
  setup.add_option("--paper", options->paper, "The default paper, such as A4 or letter, if not the locale's");
  setup.add_flag("--office", options->for_office, "Serve the office's networks, and not only this machine");
  setup.add_flag("--replace", options->replace, "If the file exists, keep it under another name");
  for (CLI::App* command : {&discover, &setup})
    command->add_option("--wait", options->wait, "How many seconds to listen for printers; 3 by default")
        ->check(CLI::Range(0.1, 60.0));
  discover.callback([options] { discover_command(*options); });
  setup.callback([options] { setup_command(*options); });
}

}  // namespace quire
