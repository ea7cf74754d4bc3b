#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "daemon/chain/run.hpp"

namespace quire {

// A preview stops at whichever comes first, and shows the sheets that it has.
inline constexpr int most_preview_sides = 400;
inline constexpr std::uint64_t most_preview_bytes = 96 << 20;

/// A run of sheets: what comes before the document, the document, or what comes after it.
struct PreviewPart {
  Part part = Part::body;
  /// A stream of PWG raster.
  std::filesystem::path file;
  std::uint64_t bytes = 0;
  int sheets = 0;
};

struct Rendering {
  /// In printing order, without those that have no sheet.
  std::vector<PreviewPart> parts;
  int pages = 0;
  /// Whether no limit cut it short.
  bool whole = true;
  /// Why the document would not print; empty if it would.
  std::string failure;
  std::vector<std::string> warnings;
};

/// Runs one copy of the job through the confined chain at a screen's resolution, into files in `folder`.
/// It blocks. Stopping `control` leaves what has been made so far.
Rendering render_preview(ChainJob job, const std::filesystem::path& folder, ChainControl& control);

/// PostScript with enough pages to show what the ticket does to a sheet.
std::string sample_document(const Ticket& ticket);

}  // namespace quire
