#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>

namespace quire {

// A backup is a ZIP file. Its first member, "quire-backup", holds "quire-backup VERSION FILES", and the
// others are the files of the state folder under their own names.

/// Is told how many bytes have been done, and how many there are.
using BackupProgress = std::function<void(std::uint64_t done, std::uint64_t total)>;

/// Writes the state folder as it is at one moment, and returns the number of files. The daemon may be
/// running.
std::size_t write_backup(const std::filesystem::path& state_dir, int output, const BackupProgress& progress);

/// Whether the file begins as a backup does. The rest of it may be damaged.
bool starts_like_backup(int file);

struct Restored {
  std::size_t files = 0;
  std::size_t unfinished_jobs = 0;
  /// The folder that holds the state that was there before, or an empty path if there was none.
  std::filesystem::path replaced;
};

/// Puts a backup into the state folder. Throws a Failure, and changes nothing, if a daemon is using the
/// folder or if any part of the backup cannot be read.
Restored restore_backup(const std::filesystem::path& state_dir, int input, const BackupProgress& progress);

}  // namespace quire
