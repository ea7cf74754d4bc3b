#include "core/system/installed.hpp"

#include <cstdlib>

namespace quire {

std::filesystem::path install_prefix() {
  const auto folder = std::filesystem::read_symlink("/proc/self/exe").parent_path();
  return folder.filename() == "quire" ? folder.parent_path().parent_path() : folder.parent_path();
}

std::filesystem::path filter_path(const std::string& name) {
  return install_prefix() / "libexec/quire" / name;
}

std::filesystem::path cups_programs() {
  const char* folder = std::getenv("CUPS_SERVERBIN");
  return folder == nullptr ? "/usr/lib/cups" : folder;
}

}  // namespace quire
