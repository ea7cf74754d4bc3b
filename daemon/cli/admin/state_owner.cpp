#include "daemon/cli/admin/state_owner.hpp"

#include <grp.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>
#include <algorithm>
#include <cstdlib>

#include "core/base/failure.hpp"
#include "core/system/descriptor.hpp"

namespace quire {
namespace {

enum class Switch { for_good, for_a_while };

/// Returns false if there is nobody to switch to.
bool switch_to_owner(const std::filesystem::path& state_dir, Switch how) {
  struct stat folder{};
  if (geteuid() != 0 || stat(state_dir.c_str(), &folder) != 0 || folder.st_uid == 0) return false;
  // The owner's other groups may be what lets it read a key.
  const passwd* owner = getpwuid(folder.st_uid);  // NOLINT(concurrency-mt-unsafe): no other thread runs yet.
  const int grouped = owner != nullptr ? initgroups(owner->pw_name, folder.st_gid) : setgroups(0, nullptr);
  if (grouped != 0 || setgid(folder.st_gid) != 0 ||
      setresuid(folder.st_uid, folder.st_uid, how == Switch::for_good ? folder.st_uid : 0) != 0)
    fail_system("act as the owner of " + state_dir.string());
  return true;
}

std::vector<gid_t> supplementary_groups() {
  std::vector<gid_t> groups(std::max(getgroups(0, nullptr), 0));
  groups.resize(std::max(getgroups(static_cast<int>(groups.size()), groups.data()), 0));
  return groups;
}

}  // namespace

void become_state_owner(const std::filesystem::path& state_dir) {
  switch_to_owner(state_dir, Switch::for_good);
}

StateOwnerScope::StateOwnerScope(const std::filesystem::path& state_dir)
    : former_group_(getegid()),
      former_groups_(supplementary_groups()),
      switched_(switch_to_owner(state_dir, Switch::for_a_while)) {}

StateOwnerScope::~StateOwnerScope() {
  if (switched_ && (setresuid(0, 0, 0) != 0 || setgid(former_group_) != 0 ||
                    setgroups(former_groups_.size(), former_groups_.data()) != 0))
    std::abort();
}

}  // namespace quire
