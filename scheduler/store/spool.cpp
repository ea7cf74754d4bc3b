#include "scheduler/store/spool.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/system/files.hpp"

namespace quire {

Spool::Spool(const std::filesystem::path& state_dir)
    : folder_(state_dir / "spool"), scratch_(state_dir / "scratch") {
  std::error_code ignored;
  std::filesystem::remove_all(scratch_, ignored);
  for (const auto& path : {folder_, scratch_}) {
    if (mkdir(path.c_str(), 0700) != 0 && errno != EEXIST) fail_system("make " + path.string());
  }
  sync_folder(state_dir);
}

std::filesystem::path Spool::path(JobId id, std::size_t index) const {
  return folder_ / fmt::format("{}-{}", static_cast<int>(id), index + 1);
}

std::vector<std::filesystem::path> Spool::documents(const Job& job) const {
  std::vector<std::filesystem::path> paths(job.documents.size() + (job.arriving() ? 1 : 0));
  for (std::size_t index = 0; index < paths.size(); ++index) paths[index] = path(job.id(), index);
  return paths;
}

std::uint64_t Spool::free_bytes() const {
  return std::filesystem::space(folder_).available;
}

void Spool::sync() const {
  sync_folder(folder_);
}

void Spool::discard(JobId id, std::size_t documents) const {
  for (std::size_t index = 0; index <= documents; ++index) unlink(path(id, index).c_str());
}

void Spool::keep_only(const std::set<std::filesystem::path>& wanted) const {
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    if (!wanted.contains(entry.path())) unlink(entry.path().c_str());
  }
}

}  // namespace quire
