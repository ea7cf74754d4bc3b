#pragma once

#include <functional>
#include <optional>

#include "core/system/files.hpp"
#include "daemon/chain/run.hpp"

namespace quire {

// What the commands that run filters share: `quire render`, `merge` and `optimize`.

/// A document named on the command line, as a file that a filter can open. "-" and pipes are copied first.
class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& given);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::optional<ScratchFolder> folder_;
  std::filesystem::path path_;
};

/// Calls `run` with a descriptor for `output`, which is a file, a device or "-". Ctrl-C and SIGTERM cancel
/// it. Unless the job printed, this throws a Failure and no file is made or changed. Otherwise it prints the
/// filters' warnings on standard error.
FilterReport run_into(const std::filesystem::path& output,
                      const std::function<ChainResult(int, ChainControl&)>& run);

void print_warning(std::string_view sentence);

/// The name of the user who runs this process.
std::string login_name();

}  // namespace quire
