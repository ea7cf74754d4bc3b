#pragma once

#include <chrono>
#include <cstdint>

namespace quire {

/// What one job's filters may use.
struct JobLimits {
  /// Of a job's documents together, before ranges and copies.
  int pages = 100000;
  /// Sides sent to the printer, copies included.
  int impressions = 200000;
  /// The processor time that PostScript may use without reading on or finishing a page.
  std::chrono::seconds page_time{20};
  /// Processor time of each filter.
  std::chrono::seconds processor_time{3600};
  /// Of each filter.
  std::uint64_t memory = 2ULL << 30;
  /// Sent to the printer, and of any one temporary file.
  std::uint64_t output = 64ULL << 30;

  /// The processor time for rendering one side.
  [[nodiscard]] std::chrono::seconds render_time() const { return 6 * page_time; }
};

/// A side of a page, after /UserUnit, in points: 20 m, well above a banner for a wall.
inline constexpr double largest_page_side = 20000 * 72 / 25.4;

inline constexpr int most_copies = 999;

}  // namespace quire
