#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <vector>

#include "core/base/failure.hpp"
#include "core/system/files.hpp"
#include "scheduler/backup/backup.hpp"
#include "scheduler/backup/contents.hpp"
#include "scheduler/backup/zip_file.hpp"
#include "scheduler/state/database.hpp"

namespace quire {
namespace {

/// The state folder's files as they were at one moment. Each is a hard link, so the daemon may go on to
/// remove or replace it. It only ever appends to one, so the size at that moment tells what belongs to the
/// backup.
class Snapshot {
 public:
  struct File {
    std::string name;
    std::filesystem::path path;
    std::uint64_t size = 0;
  };

  explicit Snapshot(const std::filesystem::path& state_dir)
      : state_dir_(state_dir), folder_(state_dir / "scratch") {
    // While the job store is locked the daemon takes no further step, so this is a state that a crash could
    // have left, and from which it knows how to go on.
    add_database("jobs.db", [this] { link_files(); });
    add_database("accounts.db", [] {});
  }

  [[nodiscard]] const std::vector<File>& files() const { return files_; }

 private:
  [[nodiscard]] std::filesystem::path next_path() const {
    return folder_.path() / std::to_string(files_.size());
  }

  void add_database(const std::string& name, const std::function<void()>& while_locked) {
    if (!std::filesystem::exists(state_dir_ / name)) return while_locked();
    const std::filesystem::path copy = folder_.path() / name;
    copy_database(state_dir_ / name, copy, while_locked);
    files_.push_back({name, copy, std::filesystem::file_size(copy)});
  }

  void link_files() {
    for (const std::string_view subfolder : state_subfolders) {
      if (!std::filesystem::exists(state_dir_ / subfolder)) continue;
      for (const auto& entry : std::filesystem::directory_iterator(state_dir_ / subfolder))
        link_file(subfolder / entry.path().filename());
    }
    for (const std::string_view name : plain_state_files) link_file(name);
  }

  void link_file(const std::filesystem::path& name) {
    const std::filesystem::path original = state_dir_ / name;
    const std::filesystem::path path = next_path();
    std::error_code error;
    if (!std::filesystem::is_regular_file(original, error)) return;
    // Not every file system has hard links.
    if (linkat(AT_FDCWD, original.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) != 0)
      std::filesystem::copy_file(original, path, error);
    if (error == std::errc::no_such_file_or_directory) return;
    if (error) throw system_failure("read " + original.string(), error.value());
    files_.push_back({name, path, std::filesystem::file_size(path)});
  }

  std::filesystem::path state_dir_;
  ScratchFolder folder_;
  std::vector<File> files_;
};

}  // namespace

std::size_t write_backup(const std::filesystem::path& state_dir, int output, const BackupProgress& progress) {
  if (!std::filesystem::exists(state_dir / "jobs.db") && !std::filesystem::exists(state_dir / "accounts.db"))
    throw Failure(fmt::format("There is nothing to back up in {}, because quired has not run with it.",
                              state_dir.string()));
  if (access(state_dir.c_str(), R_OK | W_OK) != 0)
    throw Failure(fmt::format("Only root and the owner of {} can back it up. Use sudo.", state_dir.string()));
  mkdir((state_dir / "scratch").c_str(), 0700);
  const Snapshot snapshot(state_dir);

  ZipWriter zip(output);
  const std::string label = fmt::format("{} {} {}\n", backup_label, backup_version, snapshot.files().size());
  zip.start_file(std::string(backup_label), label.size());
  zip.write(label);
  std::uint64_t total = 0;
  for (const auto& file : snapshot.files()) total += file.size;
  std::uint64_t done = 0;
  std::string block(256 << 10, '\0');
  for (const auto& file : snapshot.files()) {
    const Descriptor input = Descriptor::open(file.path, O_RDONLY);
    zip.start_file(file.name, file.size);
    for (std::uint64_t left = file.size; left > 0;) {
      const std::size_t count = read_some(input.get(), std::span(block).first(std::min(left, block.size())));
      if (count == 0) throw Failure(fmt::format("{} got shorter during the backup. Try again.", file.name));
      zip.write({block.data(), count});
      left -= count;
      progress(done += count, total);
    }
  }
  zip.finish();
  return snapshot.files().size();
}

}  // namespace quire
