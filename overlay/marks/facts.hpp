#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "core/ticket/ticket.hpp"

namespace quire {

/// The values of the placeholders at one moment of a job. A value that is not known yet prints as nothing.
struct MarkFacts {
  JobFacts job;
  std::chrono::system_clock::time_point time;
  std::optional<int> page;
  std::optional<int> pages;
  std::optional<int> sheets;
  int copies = 1;
  std::optional<Outcome> outcome;
  /// If the job failed, this says why.
  std::string message;
};

/// Fills in the placeholders for a QR code, with the values exactly as they are.
std::string fill_data(std::string_view pattern, const MarkFacts& facts, const ClockStyle& clock);

/// Fills in the placeholders for text that people read. A value in a right-to-left script does not reorder
/// the rest of the text.
std::string fill_text(std::string_view pattern, const MarkFacts& facts, const ClockStyle& clock);

}  // namespace quire
