#include "daemon/console/files/web_files.hpp"

#include <array>

namespace quire {
namespace {

constexpr std::array web_files{
#include "web_files.inc"
};

}  // namespace

std::string_view WebFile::type() const {
  if (name.ends_with(".js")) return "text/javascript; charset=utf-8";
  if (name.ends_with(".css")) return "text/css; charset=utf-8";
  if (name.ends_with(".svg")) return "image/svg+xml";
  return "text/html; charset=utf-8";
}

const WebFile* find_web_file(std::string_view name) {
  for (const WebFile& file : web_files) {
    if (file.name == name) return &file;
  }
  return nullptr;
}

}  // namespace quire
