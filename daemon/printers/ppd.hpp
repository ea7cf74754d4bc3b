#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "core/policy/media.hpp"

namespace quire {

struct PpdChoice {
  std::string name;
  /// What a print dialog shows, in the PPD's own language.
  std::string text;
  /// The PostScript or PJL that it sends, in lower case and without white space.
  std::string code;
};

struct PpdOption {
  std::string name;
  std::string text;
  std::vector<PpdChoice> choices;
  std::string preset;
  /// Whether it says what accessories the printer has, and not what a job is to do.
  bool installable = false;
};

/// Options, each with one of its choices, by their names.
using PpdSettings = std::map<std::string, std::string>;

/// Choices that may not all be made at once. An empty choice stands for any that switches its option on.
using PpdConstraint = std::vector<std::pair<std::string, std::string>>;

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
  std::vector<PpdConstraint> constraints;
  /// The values of *cupsFilter2, or else of *cupsFilter.
  std::vector<std::string> filters;
  std::vector<std::string> pre_filters;
  /// From *cupsIPPFinishings: a "finishings" number, and the options that stand for it.
  std::vector<std::pair<int, PpdSettings>> finishings;
  /// Whether *DefaultOutputOrder is Reverse, and the same of each bin that has a *PageStackOrder.
  bool stacks_in_reverse = false;
  std::map<std::string, bool> bin_stacks_in_reverse;

  /// The first of these options that the PPD has, or null.
  [[nodiscard]] const PpdOption* find(std::initializer_list<std::string_view> names) const;
};

/// Reads a PPD, which may be gzipped. Throws a Failure with the file and line.
Ppd read_ppd(const std::filesystem::path& path);

/// Writes the PPD that a driver is given. It is not gzipped, since not every driver reads that, and it has
/// no *PageStackOrder or reverse *DefaultOutputOrder, since the sheets are in their final order already.
void copy_ppd_for_driver(const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace quire
