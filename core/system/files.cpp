#include "core/system/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>

#include "core/base/failure.hpp"

namespace quire {
namespace {

std::filesystem::path folder_of(const std::filesystem::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t most_bytes) {
  const Descriptor file = Descriptor::open(path, O_RDONLY);
  if (std::filesystem::is_directory(path))
    throw Failure(fmt::format("{} is a folder, not a file.", path.string()));
  std::string bytes;
  std::string block(65536, '\0');
  while (const std::size_t count = read_some(file.get(), block)) {
    bytes.append(block, 0, count);
    if (bytes.size() > most_bytes) {
      throw Failure(fmt::format("{} is larger than the limit of {} KiB.", path.string(), most_bytes >> 10));
    }
  }
  return bytes;
}

Descriptor make_scratch_file() {
  std::string name = (std::filesystem::temp_directory_path() / "quire-XXXXXX").string();
  Descriptor file(mkostemp(name.data(), O_CLOEXEC));
  if (!file) fail_system("make a temporary file");
  unlink(name.c_str());
  return file;
}

void sync_folder(const std::filesystem::path& folder) {
  if (fsync(Descriptor::open(folder, O_RDONLY | O_DIRECTORY).get()) != 0)
    fail_system("sync " + folder.string());
}

WholeFile::WholeFile(std::filesystem::path path, unsigned mode)
    : path_(std::move(path)),
      partial_(folder_of(path_) / fmt::format(".{:x}.{}.part", std::filesystem::hash_value(path_), getpid())),
      file_(::open(folder_of(path_).c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, mode)) {
  if (file_) return;
  // Network file systems do not support files without a name, so a temporary name is used there.
  file_ = Descriptor(::open(partial_.c_str(), O_CREAT | O_TRUNC | O_NOFOLLOW | O_RDWR | O_CLOEXEC, mode));
  if (!file_) fail_system("write " + path_.string());
  partial_exists_ = true;
}

WholeFile::~WholeFile() {
  if (partial_exists_) unlink(partial_.c_str());
}

void WholeFile::commit() {
  if (!partial_exists_) {
    const std::string self = fmt::format("/proc/self/fd/{}", file_.get());
    const auto link_as = [&](const std::filesystem::path& name) {
      return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
    };
    if (link_as(path_)) return;
    unlink(partial_.c_str());
    if (!link_as(partial_)) fail_system("write " + path_.string());
    partial_exists_ = true;
  }
  if (rename(partial_.c_str(), path_.c_str()) != 0) fail_system("write " + path_.string());
  partial_exists_ = false;
}

void WholeFile::commit_durably() {
  if (fsync(file_.get()) != 0) fail_system("write " + path_.string());
  commit();
  sync_folder(folder_of(path_));
}

ScratchFolder::ScratchFolder(const std::filesystem::path& parent) {
  std::string name = std::filesystem::absolute(parent / "quire-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) fail_system("make a folder in " + parent.string());
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace quire
