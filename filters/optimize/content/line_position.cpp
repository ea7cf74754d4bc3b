#include "filters/optimize/content/line_position.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

namespace quire {
namespace {

constexpr std::size_t most_replayed_moves = 2;
constexpr std::int64_t billion = 1'000'000'000;

template <class Real>
Real nearest(std::string_view number) {
  if (number.starts_with('+')) number.remove_prefix(1);
  Real value = 0;
  std::from_chars(number.data(), number.data() + number.size(), value);
  return value;
}

/// The nearest float, and the float of readers that divide the fraction's digits by a power of ten.
std::array<float, 2> float_readings(std::string_view number) {
  const auto point = std::min(number.find('.'), number.size());
  float digits = 0;
  float power = 1;
  for (const char digit : number.substr(std::min(point + 1, number.size()))) {
    digits = 10 * digits + static_cast<float>(digit - '0');
    power *= 10;
  }
  const float size = std::abs(nearest<float>(number.substr(0, point))) + digits / power;
  return {nearest<float>(number), number.starts_with('-') ? -size : size};
}

std::optional<std::int64_t> billionths(std::string_view number) {
  const auto point = number.find('.');
  const auto value = nearest<double>(number);
  if (std::abs(value) > 1e5 || (point != std::string_view::npos && number.size() - point > 10)) return {};
  return std::llround(value * billion);
}

}  // namespace

void LinePosition::Axis::begin(std::string_view number, double factor) {
  const auto exact = billionths(number);
  summable = exact && std::abs(factor) == 1;
  origin = exact.value_or(0);
  sign = factor < 0 ? -1 : 1;
  start = reached = float_readings(number);
}

void LinePosition::Axis::add(std::string_view number) {
  const auto exact = billionths(number);
  summable = summable && exact && std::abs(sum) < 100'000 * billion;
  if (!summable) return;
  sum += *exact;
  whole = whole && *exact % billion == 0;
  const auto readings = float_readings(number);
  for (std::size_t way = 0; way < readings.size(); ++way)
    reached[way] += static_cast<float>(sign) * readings[way];
}

std::optional<std::string> LinePosition::Axis::total() const {
  // Doubles add whole numbers exactly. Other sums may be out by 1e-12, which shows only on the very edge of
  // a pixel, and only a round position lies there.
  constexpr std::int64_t five_decimals = 10'000;
  if (!summable || (!whole && (origin + sign * sum) % five_decimals == 0)) return {};
  std::string text =
      fmt::format("{}{}.{:09}", sum < 0 ? "-" : "", std::abs(sum) / billion, std::abs(sum) % billion);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  const auto readings = float_readings(text);
  for (std::size_t way = 0; way < readings.size(); ++way) {
    if (start[way] + static_cast<float>(sign) * readings[way] != reached[way]) return {};
  }
  return text;
}

LinePosition::LinePosition(const Matrix& matrix, std::string_view text, std::string_view x,
                           std::string_view y)
    : matrix_(matrix), origin_(text) {
  const bool upright = matrix.b == 0 && matrix.c == 0;
  x_.begin(x, upright ? matrix.a : 0);
  y_.begin(y, upright ? matrix.d : 0);
}

void LinePosition::move(std::string_view x, std::string_view y) {
  matrix_ = Matrix::translate(nearest<double>(x), nearest<double>(y)).then(matrix_);
  if (++move_count_ <= most_replayed_moves)
    moves_ += fmt::format("{}{} {} Td", moves_.empty() ? "" : "\n", x, y);
  x_.add(x);
  y_.add(y);
}

std::optional<std::string> LinePosition::whole_matrix() const {
  const auto is_whole = [](const Axis& axis) {
    return axis.summable && axis.whole && axis.sign == 1 && axis.origin % billion == 0;
  };
  if (!is_whole(x_) || !is_whole(y_)) return {};
  return fmt::format("1 0 0 1 {} {} Tm", (x_.origin + x_.sum) / billion, (y_.origin + y_.sum) / billion);
}

std::optional<std::string> LinePosition::approach() const {
  const std::string start = origin_.empty() || move_count_ == 0 ? origin_ : origin_ + '\n';
  if (move_count_ > 1) {
    const auto x = x_.total();
    const auto y = y_.total();
    if (x && y) return fmt::format("{}{} {} Td", start, *x, *y);
  }
  if (move_count_ <= most_replayed_moves) return start + moves_;
  return {};
}

}  // namespace quire
