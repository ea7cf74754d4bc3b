#include "filters/pcl_xl/tokens.hpp"

#include <array>

#include "core/base/failure.hpp"

namespace quire {
namespace {

// PCL XL Feature Reference, protocol class 2.0, appendix B. A value's tag is its shape plus its type.
constexpr unsigned end_session = 0x42;
constexpr unsigned single_value = 0xc0;
constexpr unsigned array_value = 0xc8;
constexpr unsigned pair_value = 0xd0;
constexpr unsigned box_value = 0xe0;
constexpr unsigned short_attribute = 0xf8;
constexpr unsigned long_attribute = 0xf9;
constexpr unsigned long_data = 0xfa;
constexpr unsigned short_data = 0xfb;

std::size_t element_size(std::size_t tag) {
  constexpr std::array<std::size_t, 6> sizes{1, 2, 4, 2, 4, 4};
  if (tag % 8 >= sizes.size()) throw Failure(reason::unprintable, "The PCL XL has a value of no known type.");
  return sizes[tag % 8];
}

}  // namespace

PclXlReader::PclXlReader(std::string_view job) {
  const auto start = job.find(") HP-PCL XL;");
  const auto header_end = job.find('\n', start);
  if (header_end == std::string_view::npos) throw Failure(reason::unprintable, "The PCL XL has no header.");
  job_ = job.substr(start);
  at_ = header_end + 1 - start;
}

std::string_view PclXlReader::take(std::size_t size) {
  if (size > job_.size() - at_) throw Failure(reason::unprintable, "The PCL XL is cut short.");
  at_ += size;
  return job_.substr(at_ - size, size);
}

std::size_t PclXlReader::take_number(std::size_t size) {
  const std::string_view bytes = take(size);
  std::size_t value = 0;
  while (size-- > 0) value = value << 8 | static_cast<unsigned char>(bytes[size]);
  return value;
}

std::optional<PclXlToken> PclXlReader::next() {
  if (ended_) return {};
  PclXlToken token{.offset = at_};
  const unsigned tag = token.tag = static_cast<unsigned>(take_number(1));
  const unsigned shape = tag / 8 * 8;
  if (shape == single_value || shape == pair_value || shape == box_value) {
    take(element_size(tag) * (shape == single_value ? 1 : shape == pair_value ? 2 : 4));
  } else if (shape == array_value) {
    const std::size_t count = take_number(element_size(take_number(1)));
    take(element_size(tag) * count);
  } else if (tag == short_attribute || tag == long_attribute) {
    token.attribute = static_cast<unsigned>(take_number(tag == short_attribute ? 1 : 2));
  } else if (tag == short_data || tag == long_data) {
    take(take_number(tag == short_data ? 1 : 4));
  }
  ended_ = tag == end_session;
  return token;
}

}  // namespace quire
