#include "daemon/cli/commands.hpp"

namespace quire {

void add_printing_commands(CLI::App& /*app*/) {}

}  // namespace quire
