#include "filters/ghostscript/side_paper.hpp"

#include <qpdf/QPDF.hh>

#include <map>

#include <fcntl.h>
#include "core/base/text.hpp"
#include "filters/io/mapped_file.hpp"

namespace quire {
std::optional<int> tray_number(const std::string& tray) {
  const auto number = tray.starts_with("tray-") ? parse_integer(tray.substr(5)) : std::nullopt;
  return number && *number >= 1 && *number <= 20 ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

std::vector<SidePaper> read_side_papers(const std::filesystem::path& file) {
  // qpdf seeks in a file for each word that it reads.
  const MappedFile mapped(Descriptor::open(file, O_RDONLY));
  QPDF document;
  document.setSuppressWarnings(true);
  document.processMemoryFile("sheets", mapped.bytes().data(), mapped.bytes().size());
  std::vector<SidePaper> papers;
  for (QPDFObjectHandle page : document.getAllPages()) {
    const auto box = page.getKey("/MediaBox").getArrayAsRectangle();
    QPDFObjectHandle tray = page.getKey("/QuireTray");
    papers.push_back({{box.urx, box.ury}, tray.isName() ? tray.getName().substr(1) : ""});
  }
  return papers;
}

std::optional<int> postscript_position(const std::string& tray) {
  // HP's PPDs give tray 1 as 3, and trays 2 and 3 as 0 and 1.
  if (const auto number = tray_number(tray)) return *number == 1 ? 3 : *number <= 3 ? *number - 2 : *number;
  const std::map<std::string, int> named{{"main", 0},         {"top", 0},           {"alternate", 1},
                                         {"middle", 1},       {"bottom", 1},        {"envelope", 2},
                                         {"by-pass-tray", 3}, {"large-capacity", 4}};
  return named.contains(tray) ? std::optional(named.at(tray)) : std::nullopt;
}

}  // namespace quire
