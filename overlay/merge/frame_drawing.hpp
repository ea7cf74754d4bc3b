#pragma once

#include <optional>

#include "overlay/draw/drawing.hpp"
#include "overlay/merge/records.hpp"

namespace quire {

/// Draws the content of merge frames. `draw` and `check` throw a Failure that names the row and the column.
class FrameRenderer {
 public:
  /// If `resolution` is given, pictures are decoded no larger than that resolution needs.
  FrameRenderer(const MergeTemplate& design, const Typesetter& typesetter, std::optional<int> resolution);

  /// Draws one item in the page's coordinates.
  [[nodiscard]] Drawing draw(const FrameValues& values, std::uint32_t item) const;
  /// Throws what `draw` would throw. If `decode` is false, a picture is only checked for existence.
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
