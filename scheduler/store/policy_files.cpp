#include "scheduler/store/policy_files.hpp"

#include <fcntl.h>
#include <unistd.h>
#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "scheduler/state/digest.hpp"
#include "scheduler/store/policy_record.hpp"

namespace quire {

PolicyFiles::PolicyFiles(const std::filesystem::path& state_dir) : folder_(state_dir / "policy") {
  if (mkdir(folder_.c_str(), 0700) != 0 && errno != EEXIST) fail_system("make " + folder_.string());
}

std::filesystem::path PolicyFiles::copy_in(int source, const std::filesystem::path& name) {
  const std::filesystem::path partial = folder_ / "arriving";
  const Descriptor copy = Descriptor::open(partial, O_WRONLY | O_CREAT | O_TRUNC);
  try {
    Digest digest;
    std::string block(256 << 10, '\0');
    while (const std::size_t count = read_some(source, block)) {
      digest.add({block.data(), count});
      write_all(copy.get(), {block.data(), count});
    }
    // The name is for people who read a message about the file.
    std::filesystem::path path = folder_ / (digest.finish() + "-" + clean_text(name.native(), 100));
    if (std::filesystem::exists(path)) {
      unlink(partial.c_str());
      return path;
    }
    if (fdatasync(copy.get()) != 0 || rename(partial.c_str(), path.c_str()) != 0)
      fail_system("write " + path.string());
    sync_folder(folder_);
    return path;
  } catch (const Failure&) {
    unlink(partial.c_str());
    throw;
  }
}

void PolicyFiles::keep(std::filesystem::path& file) {
  if (file.parent_path() == folder_) return;
  const auto known = copies_.find(file);
  const bool has_copy = known != copies_.end() && std::filesystem::exists(known->second.path);
  const Descriptor source(open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status{};
  if (!source || fstat(source.get(), &status) != 0 || !S_ISREG(status.st_mode)) {
    if (const int error = errno; !source && system_failure("", error).is_shortage())
      throw system_failure("open " + file.string(), error);
    if (has_copy) file = known->second.path;
    return;
  }
  const Stamp stamp{status.st_dev, status.st_ino, status.st_size, status.st_ctim.tv_sec,
                    status.st_ctim.tv_nsec};
  if (!has_copy || known->second.stamp != stamp)
    copies_[file] = {stamp, copy_in(source.get(), file.filename())};
  file = std::filesystem::path(copies_[file].path);
}

Queue PolicyFiles::keep_all(Queue queue) {
  for_each_policy_file(queue, [this](std::filesystem::path& file) { keep(file); });
  return queue;
}

void PolicyFiles::keep_only(const std::set<std::filesystem::path>& wanted) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder_, ignored)) {
    if (!wanted.contains(entry.path())) unlink(entry.path().c_str());
  }
}

}  // namespace quire
