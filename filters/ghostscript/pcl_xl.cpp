#include "filters/ghostscript/pcl_xl.hpp"

#include <array>
#include <map>

#include "conf/base/failure.hpp"

namespace quire {
namespace {

// PCL XL Feature Reference, protocol class 2.0, appendices B and E.
constexpr unsigned end_page = 0x44;
constexpr unsigned attribute_follows = 0xf8;
constexpr unsigned long_data = 0xfa;
constexpr unsigned short_data = 0xfb;
constexpr unsigned media_source = 38;
constexpr unsigned duplex_page_side = 54;

int pcl_xl_source(const std::string& tray) {
  // On HP's printers tray 1 is the multi-purpose tray, 2 and 3 are the upper and lower cassettes, 4 is the
  // third cassette, and the rest count on as external trays.
  if (const auto number = tray_number(tray)) return *number <= 3 ? *number + 2 : *number + 3;
  const std::map<std::string, int> named{{"manual", 2}, {"by-pass-tray", 3}, {"main", 4},
                                         {"top", 4},    {"alternate", 5},    {"middle", 5},
                                         {"bottom", 5}, {"envelope", 6},     {"large-capacity", 7}};
  constexpr int automatic = 1;
  return named.contains(tray) ? named.at(tray) : automatic;
}

std::size_t number_at(std::string_view bytes, std::size_t at, std::size_t size) {
  std::size_t value = 0;
  while (size-- > 0) value = value << 8 | static_cast<unsigned char>(bytes.at(at + size));
  return value;
}

/// Of the token that starts at `at`, with its tag.
std::size_t token_length(std::string_view bytes, std::size_t at) {
  constexpr std::array<std::size_t, 8> sizes{1, 2, 4, 2, 4, 4};
  const std::size_t tag = number_at(bytes, at, 1);
  const std::size_t size = sizes.at(tag % 8);
  switch (tag / 8 * 8) {
    case 0xc0:
      return 1 + size;
    case 0xc8: {
      const std::size_t count_size = sizes.at(number_at(bytes, at + 1, 1) % 8);
      return 2 + count_size + size * number_at(bytes, at + 2, count_size);
    }
    case 0xd0:
      return 1 + 2 * size;
    case 0xe0:
      return 1 + 4 * size;
    default:
      break;
  }
  if (tag == long_data) return 5 + number_at(bytes, at + 1, 4);
  if (tag == short_data) return 2 + number_at(bytes, at + 1, 1);
  return tag == attribute_follows ? 2 : 1;
}

}  // namespace

void write_pcl_xl(Sink& sink, std::string_view stream, const std::vector<SidePaper>& papers) {
  const auto start = stream.find(") HP-PCL XL");
  const auto end = stream.rfind("\x1b%-12345X");
  if (start == std::string_view::npos || end < start)
    throw Failure(reason::unprintable, "Ghostscript wrote no PCL XL.");
  stream = stream.substr(start, end - start);
  std::size_t copied = 0;
  std::size_t page = 0;
  for (std::size_t at = stream.find('\n') + 1; at < stream.size(); at += token_length(stream, at)) {
    if (number_at(stream, at, 1) == end_page) ++page;
    const std::size_t attribute =
        number_at(stream, at, 1) == attribute_follows ? number_at(stream, at + 1, 1) : 0;
    if (attribute != media_source && attribute != duplex_page_side) continue;
    // The value is the one byte before the attribute's name.
    const auto value = static_cast<char>(attribute == media_source ? pcl_xl_source(papers.at(page).tray)
                                                                   : static_cast<int>(page % 2));
    sink.write(stream.substr(copied, at - 1 - copied));
    sink.write({&value, 1});
    copied = at;
  }
  sink.write(stream.substr(copied));
}

}  // namespace quire
