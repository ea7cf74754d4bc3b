#pragma once

namespace CLI {
class App;
}

namespace quire {

// Each function adds subcommands to `quire`. A subcommand fails by throwing an exception, whose message is
// printed before `quire` exits with status 1.

void add_setup_commands(CLI::App& app);
void add_doctor_command(CLI::App& app);
void add_test_page_command(CLI::App& app);
void add_printing_commands(CLI::App& app);
void add_merge_command(CLI::App& app);
void add_optimize_command(CLI::App& app);
void add_import_command(CLI::App& app);
void add_admin_commands(CLI::App& app);

}  // namespace quire
