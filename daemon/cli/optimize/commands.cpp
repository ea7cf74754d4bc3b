#include "daemon/cli/commands.hpp"

namespace quire {

void add_optimize_command(CLI::App& /*app*/) {}

}  // namespace quire
