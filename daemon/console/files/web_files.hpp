#pragma once

#include <string_view>

namespace quire {

struct WebFile {
  std::string_view name;
  std::string_view text;

  [[nodiscard]] std::string_view type() const;
};

/// One of the files in daemon/console/web, as it was at build time. Null if there is none.
const WebFile* find_web_file(std::string_view name);

}  // namespace quire
