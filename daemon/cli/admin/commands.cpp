#include "daemon/cli/commands.hpp"

#include "daemon/cli/admin/options.hpp"

namespace quire {

void add_admin_commands(CLI::App& app) {
  add_queue_commands(app);
  add_user_commands(app);
  add_audit_commands(app);
  add_usage_commands(app);
  add_backup_commands(app);
}

}  // namespace quire
