#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "core/ticket/ticket.hpp"

namespace quire {

/// What placeholders stand for at one moment of a job. What is not known yet prints as nothing.
struct MarkFacts {
  JobFacts job;
  std::chrono::system_clock::time_point time;
  std::optional<int> page;
  std::optional<int> pages;
  std::optional<int> sheets;
  int copies = 1;
  std::optional<Outcome> outcome;
  /// Why the job failed.
  std::string message;
};

/// For a QR code: the values exactly as they are.
std::string fill_data(std::string_view pattern, const MarkFacts& facts, const ClockStyle& clock);

/// For the eye: a value in a right-to-left script leaves the order of the rest alone.
std::string fill_text(std::string_view pattern, const MarkFacts& facts, const ClockStyle& clock);

}  // namespace quire
