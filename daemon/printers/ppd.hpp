#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/policy/media.hpp"

namespace quire {

struct PpdOption {
  std::string name;
  std::vector<std::string> choices;
  std::string preset;
};

struct PpdPaper {
  std::string name;
  Media media;
  Margins margins;
};

/// As much of a PostScript Printer Description as Quire uses.
struct Ppd {
  std::string make_and_model;
  bool color = false;
  bool custom_sizes = false;
  std::vector<PpdPaper> papers;
  std::vector<PpdOption> options;
  /// The values of *cupsFilter2, or else of *cupsFilter.
  std::vector<std::string> filters;
  std::vector<std::string> pre_filters;
  /// From *cupsIPPFinishings: a "finishings" number, and the options that stand for it.
  std::vector<std::pair<int, std::string>> finishings;

  /// The first of these options that the PPD has, or null.
  [[nodiscard]] const PpdOption* find(std::initializer_list<std::string_view> names) const;
};

/// Reads a PPD, which may be gzipped. Throws a Failure with the file and line.
Ppd read_ppd(const std::filesystem::path& path);

/// Writes the PPD's text, since not every driver reads a gzipped one.
void unpack_ppd(const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace quire
