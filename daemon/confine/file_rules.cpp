#include "daemon/confine/file_rules.hpp"

#include <fcntl.h>
#include <linux/landlock.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include "core/base/failure.hpp"

namespace quire {
namespace {

namespace fs = std::filesystem;

// Debian 12's kernel headers stop at ABI 2, and the running kernel may be later.
constexpr std::uint64_t right_truncate = 1ULL << 14;
constexpr std::uint64_t right_ioctl = 1ULL << 15;
constexpr std::uint64_t tcp_bind_and_connect = 3;
constexpr std::uint64_t abstract_sockets_and_signals = 3;
struct RulesetAttributes {
  std::uint64_t files;
  std::uint64_t network;
  std::uint64_t scopes;
};

constexpr std::uint64_t to_read = LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_READ_DIR;
constexpr std::uint64_t to_run = to_read | LANDLOCK_ACCESS_FS_EXECUTE;
constexpr std::uint64_t to_write = to_read | LANDLOCK_ACCESS_FS_WRITE_FILE | LANDLOCK_ACCESS_FS_REMOVE_DIR |
                                   LANDLOCK_ACCESS_FS_REMOVE_FILE | LANDLOCK_ACCESS_FS_MAKE_DIR |
                                   LANDLOCK_ACCESS_FS_MAKE_REG | LANDLOCK_ACCESS_FS_MAKE_FIFO |
                                   LANDLOCK_ACCESS_FS_MAKE_SYM | LANDLOCK_ACCESS_FS_REFER | right_truncate;
constexpr std::uint64_t rights_of_a_file = LANDLOCK_ACCESS_FS_EXECUTE | LANDLOCK_ACCESS_FS_READ_FILE |
                                           LANDLOCK_ACCESS_FS_WRITE_FILE | right_truncate;

// Not /usr as a whole: a spool may be in /usr/local/var.
constexpr std::array system_programs{"/bin",           "/lib",           "/lib64",
                                     "/usr/bin",       "/usr/lib",       "/usr/libexec",
                                     "/usr/local/bin", "/usr/local/lib", "/usr/lib64"};
constexpr std::array system_data{
    "/usr/share",           "/usr/local/share",        "/etc/fonts",     "/etc/ghostscript",
    "/etc/ld.so.cache",     "/etc/localtime",          "/etc/papersize", "/var/cache/fontconfig",
    "/var/lib/ghostscript", "/sys/devices/system/cpu", "/dev/urandom",   "/dev/zero"};

std::uint64_t rights_known_to(int version) {
  const std::uint64_t first = (LANDLOCK_ACCESS_FS_MAKE_SYM << 1) - 1;
  return first | (version >= 2 ? LANDLOCK_ACCESS_FS_REFER : 0) | (version >= 3 ? right_truncate : 0) |
         (version >= 5 ? right_ioctl : 0);
}

bool leads_to(const fs::path& folder, const fs::path& path) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

}  // namespace

int landlock_version() {
  return static_cast<int>(
      std::max(0L, syscall(SYS_landlock_create_ruleset, nullptr, 0, LANDLOCK_CREATE_RULESET_VERSION)));
}

FileRules::FileRules(const FileGrants& grants) {
  const int version = landlock_version();
  if (version == 0) return;
  handled_ = rights_known_to(version);
  const RulesetAttributes attributes{handled_, version >= 4 ? tcp_bind_and_connect : 0,
                                     version >= landlock_with_scopes ? abstract_sockets_and_signals : 0};
  rules_ =
      Descriptor(static_cast<int>(syscall(SYS_landlock_create_ruleset, &attributes, sizeof attributes, 0)));
  if (!rules_) fail_system("confine the filters");
  for (const char* path : system_programs) allow(path, to_run);
  for (const char* path : system_data) allow(path, to_read);
  if (sanitized_build) allow("/proc", to_read);
  allow("/dev/null", to_write);
  for (const auto& path : grants.read) allow_reading(path, grants.hidden);
  for (const auto& path : grants.run) allow(path, to_run);
  for (const auto& path : grants.write) allow(path, to_write);
}

void FileRules::allow(const fs::path& path, std::uint64_t rights) {
  const Descriptor place(open(path.c_str(), O_PATH | O_CLOEXEC));
  // A grant that was lost to a shortage would make the filter fail as if the document were at fault.
  if (const int error = errno; !place && system_failure("", error).is_shortage())
    throw system_failure("let the filters open " + path.string(), error);
  struct stat status{};
  if (!place || fstat(place.get(), &status) != 0) return;
  const landlock_path_beneath_attr rule{
      rights & handled_ & (S_ISDIR(status.st_mode) ? ~0ULL : rights_of_a_file), place.get()};
  // Landlock has no rules for pipes and memory files, and leaves them open.
  if (syscall(SYS_landlock_add_rule, rules_.get(), LANDLOCK_RULE_PATH_BENEATH, &rule, 0) != 0 &&
      errno != EBADFD)
    fail_system("let the filters open " + path.string());
}

void FileRules::allow_reading(const fs::path& path, const std::vector<fs::path>& hidden) {
  std::error_code ignored;
  if (!fs::is_directory(path, ignored)) return allow(path, to_read);
  std::vector<fs::path> secrets;
  secrets.reserve(hidden.size());
  for (const auto& each : hidden) secrets.push_back(fs::weakly_canonical(each, ignored));
  const auto holds_secret = [&](const fs::path& place) {
    return std::any_of(secrets.begin(), secrets.end(),
                       [&](const fs::path& each) { return leads_to(place, each); });
  };
  const fs::path folder = fs::canonical(path, ignored);
  if (!holds_secret(folder)) return allow(folder, to_read);
  for (const auto& entry : fs::directory_iterator(folder, ignored)) {
    if (!entry.is_symlink(ignored) && !holds_secret(entry.path())) allow(entry.path(), to_read);
  }
}

}  // namespace quire
