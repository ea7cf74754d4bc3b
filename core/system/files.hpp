#pragma once

#include <filesystem>
#include <string>

#include "core/system/descriptor.hpp"

namespace quire {

/// Reads a whole file. Throws a Failure if it is larger than `most_bytes`.
std::string read_file(const std::filesystem::path& path, std::size_t most_bytes);

/// Makes a file without a name in $TMPDIR. It disappears when it is closed or the process dies.
Descriptor make_scratch_file();

/// Makes a folder's new and renamed entries durable.
void sync_folder(const std::filesystem::path& folder);

/// A file that gets its name only when it is whole, and otherwise leaves nothing behind.
class WholeFile {
 public:
  explicit WholeFile(std::filesystem::path path, unsigned mode = 0644);
  WholeFile(const WholeFile&) = delete;
  WholeFile& operator=(const WholeFile&) = delete;
  ~WholeFile();

  [[nodiscard]] int fd() const { return file_.get(); }
  /// Gives the file its name, in place of any file of that name.
  void commit();
  /// Does what `commit` does, and syncs the file so that it survives a power cut.
  void commit_durably();

 private:
  std::filesystem::path path_;
  std::filesystem::path partial_;
  Descriptor file_;
  bool partial_exists_ = false;
};

/// A private folder that is removed, with its contents, when this object is destroyed.
class ScratchFolder {
 public:
  explicit ScratchFolder(const std::filesystem::path& parent = std::filesystem::temp_directory_path());
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace quire
