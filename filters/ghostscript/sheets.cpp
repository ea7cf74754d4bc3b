#include "filters/ghostscript/sheets.hpp"

#include <fcntl.h>

namespace quire {

Sheets::Sheets(const std::filesystem::path& file) : mapped_(Descriptor::open(file, O_RDONLY)) {
  document_.setSuppressWarnings(true);
  document_.processMemoryFile("sheets", mapped_.bytes().data(), mapped_.bytes().size());
}

std::vector<SidePaper> Sheets::papers() {
  std::vector<SidePaper> papers;
  for (QPDFObjectHandle page : document_.getAllPages()) {
    const auto box = page.getKey("/MediaBox").getArrayAsRectangle();
    QPDFObjectHandle tray = page.getKey("/QuireTray");
    papers.push_back({{box.urx, box.ury}, tray.isName() ? tray.getName().substr(1) : ""});
  }
  return papers;
}

}  // namespace quire
