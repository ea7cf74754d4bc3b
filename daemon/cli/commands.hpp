#pragma once

namespace CLI {
class App;
}

namespace quire {

// Each adds subcommands to `quire`. A subcommand fails by throwing: its sentence is printed, and the status
// is 1.

void add_printing_commands(CLI::App& app);
void add_merge_command(CLI::App& app);
void add_optimize_command(CLI::App& app);
void add_admin_commands(CLI::App& app);

}  // namespace quire
