#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>

#include "daemon/cli/commands.hpp"

int main(int argc, char** argv) {
  std::signal(SIGPIPE, SIG_IGN);
  CLI::App app("Sets up and manages the Quire print server, and renders, merges and traces print jobs.",
               "quire");
  app.set_version_flag("--version", "quire " QUIRE_VERSION);
  app.require_subcommand(1);
  quire::add_setup_commands(app);
  quire::add_doctor_command(app);
  quire::add_test_page_command(app);
  quire::add_printing_commands(app);
  quire::add_merge_command(app);
  quire::add_optimize_command(app);
  quire::add_admin_commands(app);
  quire::add_import_command(app);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error);
  } catch (const std::exception& error) {
    std::cerr << "quire: " << error.what() << '\n';
    return 1;
  }
  return 0;
}
