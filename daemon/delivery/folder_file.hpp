#pragma once

#include <string>
#include <string_view>

#include "core/system/files.hpp"
#include "core/ticket/ticket.hpp"

namespace quire {

/// "ID-TITLE", safe as a file name on Linux and on a Windows share.
std::string job_file_stem(const JobFacts& job);

/// One job's file in the folder of a `dir:` device. A folder that cannot be written is a reason to retry.
class FolderFile {
 public:
  FolderFile(const std::filesystem::path& folder, const JobFacts& job, std::string_view extension);

  [[nodiscard]] int fd() const { return file_->fd(); }
  /// Syncs the file and names it. Where the name is taken, "-2", "-3" and so on go before the extension.
  void publish();

 private:
  [[nodiscard]] std::filesystem::path name(int number) const;

  std::filesystem::path stem_;
  std::string extension_;
  int number_ = 1;
  std::optional<WholeFile> file_;
};

}  // namespace quire
