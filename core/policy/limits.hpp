#pragma once

#include <chrono>
#include <cstdint>

namespace quire {

/// The limits on what one job's filters may use.
struct JobLimits {
  /// This limits the pages of all a job's documents together, before page ranges and copies are applied.
  int pages = 100000;
  /// This limits the sides sent to the printer, copies included.
  int impressions = 200000;
  /// PostScript may use this much processor time without reading more input or finishing a page.
  std::chrono::seconds page_time{20};
  /// Each filter may use this much processor time.
  std::chrono::seconds processor_time{3600};
  /// Each filter may use this many bytes of memory.
  std::uint64_t memory = 2ULL << 30;
  /// This limits the bytes sent to the printer, and also the size of any one temporary file.
  std::uint64_t output = 64ULL << 30;

  /// Returns the processor time that rendering one side may take.
  [[nodiscard]] std::chrono::seconds render_time() const { return 6 * page_time; }
};

/// No side of a page may be longer than this many points, after /UserUnit is applied. It is 20 m, well above
/// the size of a wall banner.
inline constexpr double largest_page_side = 20000 * 72 / 25.4;

/// A picture that is held in memory has no more pixels than this.
inline constexpr long most_picture_pixels = 200'000'000;

inline constexpr int most_copies = 999;

}  // namespace quire
