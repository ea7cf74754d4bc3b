#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/geometry.hpp"

namespace quire {

/// The start of the current line of a text object, and a short way back to it.
///
/// Renderers add up the moves of a text object in float (Ghostscript) or in double (Poppler), so a sum in
/// place of its terms can round otherwise and shift a glyph by a pixel. A sum is offered only where it
/// cannot.
class LinePosition {
 public:
  /// As after BT.
  LinePosition() = default;
  /// As after the Tm `text`, whose last two operands are `x` and `y`.
  LinePosition(const Matrix& matrix, std::string_view text, std::string_view x, std::string_view y);

  /// A Td, with its operands as they were spelled.
  void move(std::string_view x, std::string_view y);

  [[nodiscard]] const Matrix& matrix() const { return matrix_; }
  [[nodiscard]] bool has_matrix_command() const { return !origin_.empty(); }
  /// A few commands that give exactly this position, if there are any.
  [[nodiscard]] std::optional<std::string> approach() const;
  /// One Tm that gives this position, if it is unscaled and was reached in whole numbers, which add up
  /// exactly.
  [[nodiscard]] std::optional<std::string> whole_matrix() const;

 private:
  struct Axis {
    /// In billionths.
    std::int64_t origin = 0;
    std::int64_t sum = 0;
    /// The text matrix's factor, which has to be 1 or -1.
    int sign = 1;
    /// As each of two ways to read a float has it.
    std::array<float, 2> start{};
    std::array<float, 2> reached{};
    bool whole = true;
    bool summable = true;

    void begin(std::string_view number, double factor);
    void add(std::string_view number);
    [[nodiscard]] std::optional<std::string> total() const;
  };

  Matrix matrix_;
  std::string origin_;
  /// The moves themselves, while they are few.
  std::string moves_;
  std::size_t move_count_ = 0;
  Axis x_;
  Axis y_;
};

}  // namespace quire
