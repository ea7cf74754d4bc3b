#include "scheduler/state/folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <thread>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {

void make_state_folder(const std::filesystem::path& folder) {
  std::error_code error;
  if (std::filesystem::create_directories(folder, error)) {
    chmod(folder.c_str(), 0711);
    sync_folder(folder / "..");
  }
  if (error) throw Failure(fmt::format("Cannot make {}: {}.", folder.string(), error.message()));
}

std::optional<Descriptor> lock_state_folder(const std::filesystem::path& folder) {
  make_state_folder(folder);
  Descriptor lock = Descriptor::open(folder / "lock", O_RDWR | O_CREAT);
  // A daemon that has just been killed takes a moment to let go.
  for (int tries = 0; flock(lock.get(), LOCK_EX | LOCK_NB) != 0; ++tries) {
    if (errno != EWOULDBLOCK) fail_system("lock " + folder.string());
    if (tries == 50) return std::nullopt;
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  return lock;
}

std::string server_secret(const std::filesystem::path& folder) {
  constexpr std::size_t secret_bytes = 32;
  const auto path = folder / "secret";
  if (!std::filesystem::exists(path)) {
    WholeFile file(path, 0600);
    write_all(file.fd(), "quire-secret 1 " + to_hex(random_bytes(secret_bytes)) + "\n");
    file.commit_durably();
  }
  const auto words = split(trim(read_file(path, 4096)), ' ');
  if (words.size() > 1 && parse_integer(words[1]) > 1)
    throw Failure(fmt::format("{} is from a later version of Quire.", path.string()));
  if (words.size() != 3 || words[2].size() != 2 * secret_bytes)
    throw Failure(fmt::format("{} is damaged. Restore it from a backup, or remove it.", path.string()));
  return words[2];
}

}  // namespace quire
