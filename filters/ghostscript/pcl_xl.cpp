#include "filters/ghostscript/pcl_xl.hpp"

#include <map>

#include "filters/pcl_xl/tokens.hpp"

namespace quire {
namespace {

// PCL XL Feature Reference, protocol class 2.0, appendices B and E.
constexpr unsigned end_page = 0x44;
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

}  // namespace

void write_pcl_xl(Sink& sink, std::string_view job, const std::vector<SidePaper>& papers) {
  PclXlReader reader(job);
  std::size_t copied = 0;
  std::size_t page = 0;
  while (const auto token = reader.next()) {
    if (token->tag == end_page) ++page;
    if (token->attribute != media_source && token->attribute != duplex_page_side) continue;
    // The value is the one byte before the attribute's name.
    const auto value = static_cast<char>(
        token->attribute == media_source ? pcl_xl_source(papers.at(page).tray) : static_cast<int>(page % 2));
    sink.write(reader.stream().substr(copied, token->offset - 1 - copied));
    sink.write({&value, 1});
    copied = token->offset;
  }
  sink.write(reader.stream().substr(copied));
}

}  // namespace quire
