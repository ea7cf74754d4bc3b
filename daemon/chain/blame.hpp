#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/failure.hpp"
#include "core/policy/limits.hpp"
#include "core/system/process.hpp"
#include "core/ticket/report.hpp"

namespace quire {

/// How one filter ended.
struct StageEnd {
  std::string name;
  ExitStatus status;
  FilterReport report;
  /// We killed it, because of another's failure.
  bool killed = false;
  /// It said that it could not get memory.
  bool starved = false;

  /// Takes in a line of its standard error.
  void read(std::string_view line);
  /// It failed only because the next filter had gone.
  [[nodiscard]] bool lost_its_reader() const;
};

/// The failure that caused the others, if there is any. `ends` are in the order of the chain.
std::optional<Failure> first_cause(const std::vector<StageEnd>& ends, const JobLimits& limits);

/// Whether a failure is the machine's, for want of disk, descriptors or processes, and may pass.
bool is_shortage(std::string_view sentence);

Failure too_much_output(const JobLimits& limits);

/// How long the filters may go without a page or a byte of output, when nothing outside holds them up.
/// The optimiser is silent until it has seen every page.
std::chrono::seconds longest_stall(const JobLimits& limits, int pages);

}  // namespace quire
