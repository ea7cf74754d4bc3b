#include "scheduler/store/document_passwords.hpp"

#include <sys/stat.h>
#include <unistd.h>
#include <algorithm>
#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "core/ticket/stored.hpp"

namespace quire {
namespace {

constexpr std::size_t largest_password_file = 8 << 20;

}  // namespace

std::filesystem::path DocumentPasswords::path(JobId id) const {
  return folder_ / std::to_string(static_cast<int>(id));
}

void DocumentPasswords::add(JobId id, const std::string& password) const {
  auto passwords = of(id);
  if (std::count(passwords.begin(), passwords.end(), password) > 0) return;
  passwords.push_back(password);
  if (mkdir(folder_.c_str(), 0700) == 0) sync_folder(folder_.parent_path());
  WholeFile file(path(id), 0600);
  write_all(file.fd(), store_passwords(passwords));
  file.commit_durably();
}

std::vector<std::string> DocumentPasswords::of(JobId id) const {
  if (access(path(id).c_str(), F_OK) != 0) return {};
  return restore_passwords(read_file(path(id), largest_password_file));
}

void DocumentPasswords::forget(JobId id) const {
  unlink(path(id).c_str());
}

void DocumentPasswords::keep_only(const std::set<JobId>& unfinished) const {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder_, ignored)) {
    const auto number = parse_integer(entry.path().filename().string());
    if (!number || !unfinished.contains(JobId{static_cast<std::int32_t>(*number)}))
      unlink(entry.path().c_str());
  }
}

}  // namespace quire
