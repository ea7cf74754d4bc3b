#pragma once

#include <string>
#include <vector>

#include "daemon/cli/admin/options.hpp"

namespace quire {

struct SetupOptions : AdminOptions {
  std::vector<std::string> printers;
  std::string admin;
  bool no_admin = false;
  std::string language;
  std::string paper;
  bool for_office = false;
  bool replace = false;
  /// How long to listen for printers, in seconds.
  double wait = 3;
};

void discover_command(const SetupOptions& options);
/// Asks for what the options leave open, if standard input is a terminal.
void setup_command(SetupOptions options);

}  // namespace quire
