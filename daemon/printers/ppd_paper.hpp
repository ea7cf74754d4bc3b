#pragma once

#include <optional>

#include "daemon/printers/ppd.hpp"

namespace quire {

/// The PPD's own name for a size, or null.
const PpdPaper* paper_for(const Ppd& ppd, const Media& media);
std::optional<PpdSettings> paper_settings(const Ppd& ppd, const Media& media);

/// A value of "media-source", "media-type" or "output-bin", and how the PPD asks for it.
struct PpdKeyword {
  std::string keyword;
  PpdSettings settings;
};
using PpdKeywords = std::vector<PpdKeyword>;

PpdKeywords trays_of(const Ppd& ppd);
PpdKeywords media_types_of(const Ppd& ppd);
PpdKeywords bins_of(const Ppd& ppd);

/// Finds a value by its keyword, or by the name of its choice in lower case.
std::optional<PpdSettings> keyword_settings(const PpdKeywords& values, const std::string& word);

/// Whether sheets are stacked face up, by the PPD's defaults with these changes.
bool stacks_face_up(const Ppd& ppd, const PpdSettings& changes);

}  // namespace quire
