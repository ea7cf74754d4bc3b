#include "filters/pcl_xl/tokens.hpp"

#include <array>

#include <cstdint>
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

bool PclXlReader::next(PclXlCommand& command) {
  const std::size_t start = at_;
  command.attributes.clear();
  command.data = {};
  std::string_view value;
  while (const auto token = next()) {
    if (token->attribute) command.attributes.emplace_back(*token->attribute, value);
    value = job_.substr(token->offset, at_ - token->offset);
    if (!token->is_operator()) continue;
    command.tag = token->tag;
    const unsigned following = at_ < job_.size() && !ended_ ? static_cast<unsigned char>(job_[at_]) : 0;
    if (following == long_data || following == short_data) {
      take(1);
      command.data = take(take_number(following == short_data ? 1 : 4));
    }
    command.bytes = job_.substr(start, at_ - start);
    return true;
  }
  return false;
}

std::string_view PclXlCommand::value(unsigned name) const {
  for (const auto& [attribute, tagged] : attributes) {
    if (attribute != name || tagged.size() < 2) continue;
    const bool is_array = static_cast<unsigned char>(tagged[0]) / 8U * 8 == array_value;
    return tagged.substr(is_array ? 2 + element_size(static_cast<unsigned char>(tagged[1])) : 1);
  }
  return {};
}

int PclXlCommand::number(unsigned name, std::size_t index) const {
  constexpr std::size_t signed_word = 3;
  for (const auto& [attribute, tagged] : attributes) {
    if (attribute != name || tagged.size() < 2) continue;
    const std::size_t type = static_cast<unsigned char>(tagged[0]) % 8U;
    const std::string_view numbers = value(name);
    const std::size_t size = element_size(type);
    if (size > 2 || numbers.size() < (index + 1) * size) return 0;
    const int low = static_cast<unsigned char>(numbers[index * size]);
    const int word = size == 1 ? low : low | static_cast<unsigned char>(numbers[index * size + 1]) << 8;
    return type == signed_word ? static_cast<std::int16_t>(word) : word;
  }
  return 0;
}

}  // namespace quire
