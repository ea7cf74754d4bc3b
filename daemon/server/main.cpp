#include <CLI/CLI.hpp>
#include <iostream>

#include "core/system/installed.hpp"
#include "daemon/server/run.hpp"

int main(int argc, char** argv) {
  CLI::App app("Serves print queues over IPP. SIGHUP reloads the settings, and SIGTERM stops it.", "quired");
  app.set_version_flag("--version", "quired " QUIRE_VERSION);
  std::string file = quire::installed_settings();
  bool check = false;
  app.add_option("-c,--config", file, "The conf file, if not the installed one")->type_name("FILE");
  app.add_flag("--check", check, "Only check the conf file");
  try {
    app.parse(argc, argv);
    if (check) {
      quire::check_settings(file);
      std::cout << file << " is valid.\n";
    } else {
      quire::serve(file);
    }
  } catch (const CLI::ParseError& error) {
    return app.exit(error);
  } catch (const std::exception& error) {
    std::cerr << "quired: " << error.what() << '\n';
    return 1;
  }
  return 0;
}
