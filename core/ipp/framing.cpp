#include "core/ipp/framing.hpp"

namespace quire {
namespace {

constexpr unsigned char end_of_attributes = 0x03;
constexpr unsigned char first_value_tag = 0x10;
constexpr unsigned char begin_collection = 0x34;
constexpr unsigned char end_collection = 0x37;
constexpr unsigned char member_name = 0x4a;
/// libcups reads four more bytes as the real tag, which would hide a collection from this walk.
constexpr unsigned char extension = 0x7f;

}  // namespace

IppFraming::State IppFraming::take_value(unsigned char tag, std::size_t name_length) {
  if (!limits_.check_structure) return ++values_ > limits_.values ? State::too_large : State::incomplete;
  const bool only_in_collection = tag == end_collection || tag == member_name;
  if (!in_group_ || tag >= extension || (depth_ == 0 ? only_in_collection : name_length != 0))
    return State::malformed;
  if (++values_ > limits_.values) return State::too_large;
  if (tag == end_collection) --depth_;
  if (tag == begin_collection && ++depth_ > limits_.depth) return State::too_deep;
  return State::incomplete;
}

IppFraming::State IppFraming::walk(std::string_view message) {
  const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(message[at]); };
  const auto length_at = [&](std::size_t at) {
    return static_cast<std::size_t>(byte(at) << 8 | byte(at + 1));
  };
  while (state_ == State::incomplete && position_ < message.size()) {
    const unsigned char tag = byte(position_);
    if (tag < first_value_tag) {
      ++position_;
      in_group_ = true;
      if (tag == end_of_attributes) state_ = State::complete;
      if (tag == 0 || depth_ > 0) state_ = State::malformed;
      if (++values_ > limits_.values) state_ = State::too_large;
    } else {
      if (position_ + 3 > message.size()) break;
      const std::size_t name_length = length_at(position_ + 1);
      const std::size_t value_at = position_ + 3 + name_length;
      if (value_at + 2 > message.size() || value_at + 2 + length_at(value_at) > message.size()) break;
      position_ = value_at + 2 + length_at(value_at);
      state_ = take_value(tag, name_length);
    }
    if (position_ > limits_.bytes) state_ = State::too_large;
  }
  if (state_ == State::incomplete && message.size() > limits_.bytes) state_ = State::too_large;
  return state_;
}

}  // namespace quire
