#pragma once

#include <map>
#include <string>

#include "core/policy/marks.hpp"

namespace quire {

class Section;

/// The `[overlay.NAME]` and `[banner.NAME]` sections, with the built-in banners.
struct MarkLibrary {
  std::map<std::string, Overlay> overlays;
  std::map<std::string, Banner> banners;

  /// These fail at the line of `key` in `user` when nothing has that name.
  [[nodiscard]] const Overlay& overlay(const Section& user, std::string_view key,
                                       const std::string& name) const;
  [[nodiscard]] const Banner& banner(const Section& user, std::string_view key,
                                     const std::string& name) const;
};

MarkLibrary read_marks(const Section& root, const ClockStyle& clock);

}  // namespace quire
