#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>
#include "core/policy/limits.hpp"
#include "core/system/process.hpp"
#include "core/ticket/report.hpp"

namespace quire {

/// How one filter ended.
struct StageEnd {
  std::string name;
  ExitStatus status;
  FilterReport report;
  /// Whether we killed it, because another filter had failed.
  bool killed = false;
  /// Whether it is one of a vendor's driver, which reads only what Quire's own filters wrote.
  bool of_driver = false;
  /// Its last line that was not of a form in filter(7), such as a library's complaint before a crash.
  std::string last_words;
  /// A driver's first line that tells of trouble. Many drivers write their errors as mere debugging lines.
  std::string complaint;

  /// Takes in a line of its standard error.
  void read(std::string_view line);
  /// Whether it failed only because the next filter had gone.
  [[nodiscard]] bool lost_its_reader() const;
};

/// The failure that caused the others, if there is any. `ends` are in the order of the chain.
std::optional<Failure> first_cause(const std::vector<StageEnd>& ends, const JobLimits& limits);

Failure too_much_output(const JobLimits& limits);

/// How long the filters may go without a page or a byte of output, when nothing outside holds them up.
/// The optimiser is silent until it has seen every page.
std::chrono::seconds longest_stall(const JobLimits& limits, int pages);

}  // namespace quire
