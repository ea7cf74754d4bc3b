#pragma once

#include <optional>

#include "overlay/draw/drawing.hpp"
#include "overlay/merge/records.hpp"

namespace quire {

/// Draws frames' items. Both members throw a Failure that names the row and the column.
class FrameArtist {
 public:
  /// With a `resolution`, pictures are decoded no larger than it needs.
  FrameArtist(const MergeTemplate& design, const Typesetter& typesetter, std::optional<int> resolution);

  /// In the page's coordinates.
  [[nodiscard]] Drawing draw(const FrameValues& values, std::uint32_t item) const;
  /// As `draw`, but only sees that a picture is there unless `decode`.
  void check(const FrameValues& values, std::uint32_t item, bool decode) const;

 private:
  [[nodiscard]] std::filesystem::path find_image(const Frame& frame, const std::string& name) const;
  [[nodiscard]] FittedText fit(const Frame& frame, const std::string& text) const;
  void add_content(Drawing& drawing, const Frame& frame, const std::string& value) const;

  const MergeTemplate& design_;
  const Typesetter& typesetter_;
  std::optional<int> resolution_;
};

}  // namespace quire
