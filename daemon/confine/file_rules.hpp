#pragma once

#include <filesystem>
#include <vector>

#include "core/system/descriptor.hpp"

namespace quire {

#ifdef __SANITIZE_ADDRESS__
/// AddressSanitizer reserves terabytes of address space, and reads /proc.
inline constexpr bool sanitized_build = true;
#else
inline constexpr bool sanitized_build = false;
#endif

/// What a filter may open besides the system's programs, libraries, fonts and data. A folder is granted with
/// all below it. Paths that do not exist are passed over.
struct FileGrants {
  std::vector<std::filesystem::path> read;
  std::vector<std::filesystem::path> run;
  std::vector<std::filesystem::path> write;
  /// Where other jobs are kept. A folder in `read` is granted less any entry that leads to one of these.
  std::vector<std::filesystem::path> hidden;
};

/// The kernel's Landlock ABI, or 0.
int landlock_version();
inline constexpr int landlock_with_scopes = 6;

/// A Landlock rule set. It is empty, and enforces nothing, where the kernel has no Landlock.
class FileRules {
 public:
  explicit FileRules(const FileGrants& grants);

  /// The rule set, or -1.
  [[nodiscard]] int descriptor() const { return rules_.get(); }

 private:
  void allow(const std::filesystem::path& path, std::uint64_t rights);
  void allow_reading(const std::filesystem::path& path, const std::vector<std::filesystem::path>& hidden);

  std::uint64_t handled_ = 0;
  Descriptor rules_;
};

}  // namespace quire
