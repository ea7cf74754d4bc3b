#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/geometry.hpp"

namespace quire {

/// The bounding box, in PostScript's coordinates, that an EPS file's comments give.
std::optional<Rect> eps_bounding_box(std::string_view text);

/// The bytes of a PostScript program, from several descriptors in turn and without the previews of a DOS EPS.
class ProgramSource {
 public:
  explicit ProgramSource(std::vector<int> descriptors);

  [[nodiscard]] bool encapsulated() const { return encapsulated_; }
  /// Of an EPS file.
  [[nodiscard]] std::optional<Rect> bounding_box() const { return box_; }
  std::size_t read(std::span<char> into);

 private:
  std::size_t read_descriptors(std::span<char> into);
  bool extend_head();

  std::vector<int> descriptors_;
  std::string head_;
  std::size_t head_taken_ = 0;
  std::uint64_t left_ = UINT64_MAX;
  bool encapsulated_ = false;
  std::optional<Rect> box_;
};

}  // namespace quire
