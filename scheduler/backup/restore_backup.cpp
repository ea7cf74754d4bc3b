#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <algorithm>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "scheduler/backup/backup.hpp"
#include "scheduler/backup/contents.hpp"
#include "scheduler/backup/zip_file.hpp"
#include "scheduler/state/folder.hpp"
#include "scheduler/store/job_store.hpp"

namespace quire {
namespace {

/// Reads the first member, and returns the number of files that follow it.
std::size_t read_backup_label(ZipReader& zip) {
  const auto first = zip.next_file();
  const auto words =
      first && first->name == backup_label ? split(trim(zip.read()), ' ') : std::vector<std::string>();
  if (words.size() > 1 && parse_integer(words[1]) > backup_version)
    throw Failure("The backup is from a later version of Quire. Upgrade Quire first.");
  const auto files = words.size() == 3 ? parse_integer(words[2]) : std::nullopt;
  if (!files || *files < 0) throw Failure("The file is not a backup of Quire.");
  return *files;
}

bool belongs_in_state_folder(std::string_view name) {
  const auto among = [](const auto& names, std::string_view wanted) {
    return std::count(names.begin(), names.end(), wanted) > 0;
  };
  const auto parts = split(name, '/');
  if (parts.size() == 2)
    return among(state_subfolders, parts[0]) && !parts[1].empty() && parts[1] != "." && parts[1] != "..";
  return among(plain_state_files, name) || among(state_databases, name);
}

std::size_t unpack_backup(int input, const std::filesystem::path& folder, const BackupProgress& progress) {
  std::uint64_t total = 0;
  std::size_t files = 0;
  ZipReader listing(input);
  const std::size_t promised = read_backup_label(listing);
  const std::uint64_t room = std::filesystem::space(folder).available;
  for (; const auto entry = listing.next_file(); ++files) {
    if (!entry->is_regular_file || !belongs_in_state_folder(entry->name))
      throw Failure(fmt::format("The backup holds \"{}\", which is no part of a state folder.",
                                clean_text(entry->name)));
    if (entry->size > room - total)
      throw Failure(fmt::format(
          "The backup needs more than the {} MiB that are free on the state folder's disk.", room >> 20));
    total += entry->size;
  }
  if (files != promised)
    throw Failure(fmt::format("The backup is damaged: it holds {} of its {} files.", files, promised));

  lseek(input, 0, SEEK_SET);
  ZipReader zip(input);
  zip.next_file();
  std::uint64_t done = 0;
  while (const auto entry = zip.next_file()) {
    const std::filesystem::path path = folder / entry->name;
    mkdir(path.parent_path().c_str(), 0700);
    const Descriptor file = Descriptor::open(path, O_WRONLY | O_CREAT | O_EXCL);
    for (std::string_view piece = zip.read(); !piece.empty(); piece = zip.read()) {
      done += piece.size();
      if (done > total) throw Failure("The backup is damaged: a file is larger than it says.");
      write_all(file.get(), piece);
      progress(done, total);
    }
  }
  return files;
}

/// Moves the state from one folder to another, which is made if there is anything to move. Returns whether
/// there was.
bool move_state(const std::filesystem::path& from, const std::filesystem::path& to) {
  std::vector<std::string> names(state_subfolders.begin(), state_subfolders.end());
  names.insert(names.end(), plain_state_files.begin(), plain_state_files.end());
  for (const std::string_view database : state_databases) {
    for (const char* ending : {"-wal", "-shm", ""}) names.push_back(std::string(database) + ending);
  }
  std::erase_if(names, [&](const std::string& name) { return !std::filesystem::exists(from / name); });
  if (names.empty()) return false;
  mkdir(to.c_str(), 0700);
  for (const auto& name : names) {
    if (rename((from / name).c_str(), (to / name).c_str()) != 0)
      fail_system("move " + (from / name).string());
  }
  sync_folder(to);
  return true;
}

}  // namespace

bool starts_like_backup(int file) {
  constexpr std::size_t zip_name_offset = 30;
  std::string head(zip_name_offset + backup_label.size(), '\0');
  read_at(file, 0, head);
  return head.starts_with("PK") && head.ends_with(backup_label);
}

Restored restore_backup(const std::filesystem::path& state_dir, int input, const BackupProgress& progress) {
  const std::optional<Descriptor> lock = lock_state_folder(state_dir);
  if (!lock) {
    throw Failure(fmt::format(
        "quired is running with the state folder {}. Stop it first, as with `systemctl stop quire`.",
        state_dir.string()));
  }
  // The daemon empties this folder when it starts, so a restore that is interrupted leaves nothing for good.
  mkdir((state_dir / "scratch").c_str(), 0700);
  const ScratchFolder unpacked(state_dir / "scratch");
  Restored restored{unpack_backup(input, unpacked.path(), progress)};
  // This refuses a job store that is damaged, or that a later version wrote.
  JobStore(unpacked.path()).each_job([&](const Job& job) {
    restored.unfinished_jobs += job.ending() == nullptr ? 1 : 0;
  });
  if (syncfs(lock->get()) != 0) fail_system("write " + state_dir.string());

  std::filesystem::path aside;
  for (int number = 1; aside.empty() || std::filesystem::exists(aside); ++number)
    aside = state_dir / fmt::format("replaced-{}", number);
  if (move_state(state_dir, aside)) restored.replaced = aside;
  move_state(unpacked.path(), state_dir);
  return restored;
}

}  // namespace quire
