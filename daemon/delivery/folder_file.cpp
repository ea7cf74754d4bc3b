#include "daemon/delivery/folder_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr std::size_t longest_title = 120;

template <class Action>
void retry_if_it_fails(Action action) {
  try {
    action();
  } catch (const Failure& failure) {
    // Everyone sees a queue's trouble, and the file's name holds a title.
    throw Failure(Fault::printer, Recovery::retry,
                  system_failure("write to the queue's folder", failure.problem().system_error).what());
  }
}

}  // namespace

std::string job_file_stem(const JobFacts& job) {
  std::string title = clean_text(job.title, longest_title);
  for (char& byte : title) {
    if (std::string_view("/\\:*?\"<>|").find(byte) != std::string_view::npos) byte = '_';
  }
  title.erase(0, title.find_first_not_of(". "));
  title.erase(title.find_last_not_of(". ") + 1);
  return fmt::format("{}-{}", static_cast<int>(job.id), title.empty() ? "untitled" : title);
}

FolderFile::FolderFile(const std::filesystem::path& folder, const JobFacts& job, std::string_view extension)
    : stem_(folder / job_file_stem(job)), extension_(extension) {
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  while (std::filesystem::exists(name(number_), ignored)) ++number_;
  retry_if_it_fails([&] { file_.emplace(name(number_)); });
}

std::filesystem::path FolderFile::name(int number) const {
  return fmt::format("{}{}.{}", stem_.string(), number == 1 ? "" : fmt::format("-{}", number), extension_);
}

void FolderFile::publish() {
  retry_if_it_fails([&] {
    if (fsync(fd()) != 0) fail_system("write " + name(number_).string());
    // Unlike a rename, a link cannot replace a file that has appeared meanwhile.
    const std::string self = fmt::format("/proc/self/fd/{}", fd());
    while (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name(number_).c_str(), AT_SYMLINK_FOLLOW) != 0) {
      if (errno != EEXIST) return file_->commit_durably();  // The file system has no links.
      ++number_;
    }
    sync_folder(stem_.parent_path());
  });
}

}  // namespace quire
