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

  /// These look up a name that the section `user` refers to. If it is unknown, they fail at the line of
  /// `key`.
  [[nodiscard]] const Overlay& overlay(const Section& user, std::string_view key,
                                       const std::string& name) const;
  [[nodiscard]] const Banner& banner(const Section& user, std::string_view key,
                                     const std::string& name) const;
};

MarkLibrary read_marks(const Section& root, const ClockStyle& clock, const std::string& language);

}  // namespace quire
