#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/base/geometry.hpp"

namespace quire {

struct SidePaper {
  Size size;
  std::string tray;
  bool operator==(const SidePaper&) const = default;
};

/// The paper of each page of a PDF that quire-compose wrote.
std::vector<SidePaper> read_side_papers(const std::filesystem::path& file);

/// N, from "tray-N".
std::optional<int> tray_number(const std::string& tray);

/// The usual /MediaPosition for an IPP tray. A printer that numbers its trays otherwise needs its PPD.
std::optional<int> postscript_position(const std::string& tray);

}  // namespace quire
