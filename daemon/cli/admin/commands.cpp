#include "daemon/cli/commands.hpp"

namespace quire {

void add_admin_commands(CLI::App& /*app*/) {}

}  // namespace quire
