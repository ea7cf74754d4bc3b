#include "filters/ghostscript/redrawn_pages.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>
#include <qpdf/Pl_Flate.hh>
#include <qpdf/Pl_String.hh>
#include <qpdf/QPDF.hh>
#include <qpdf/QPDFWriter.hh>
#include "filters/ghostscript/instance.hpp"
#include "filters/ghostscript/second_engine.hpp"

namespace quire {
namespace {

/// Smoothed letters read well at this, and a page at 600 dpi would be four times as much for the printer.
constexpr int finest_redrawing = 300;

void replace_with_picture(const Ticket& ticket, const std::filesystem::path& file, QPDF& document,
                          int number) {
  QPDFObjectHandle page = document.getAllPages().at(number - 1);
  const auto box = page.getKey("/MediaBox").getArrayAsRectangle();
  const int dpi = std::min(ticket.output.resolution.finest(), finest_redrawing);
  const auto dots = [&](double points) {
    return std::max(1, static_cast<int>(std::lround(points * dpi / 72)));
  };
  const bool color = ticket.output.color_mode == ColorMode::color;
  const RasterShape shape{dots(box.urx), dots(box.ury), dpi, dpi, {color ? Colorants::rgb : Colorants::gray}};
  std::string deflated;
  Pl_String sink("picture", nullptr, deflated);
  Pl_Flate deflater("picture", &sink, Pl_Flate::a_deflate);
  render_with_second_engine(file, number, shape, ticket.limits.render_time(),
                            [&](ConstRow row) { deflater.write(row.data(), row.size()); });
  deflater.finish();

  QPDFObjectHandle picture = QPDFObjectHandle::newStream(&document);
  picture.replaceDict(QPDFObjectHandle::parse(
      fmt::format("<</Type/XObject/Subtype/Image/Width {}/Height {}/BitsPerComponent 8/ColorSpace/Device{}>>",
                  shape.width, shape.height, color ? "RGB" : "Gray")));
  picture.replaceStreamData(deflated, QPDFObjectHandle::newName("/FlateDecode"), QPDFObjectHandle::newNull());
  QPDFObjectHandle resources = QPDFObjectHandle::parse("<</XObject<<>>>>");
  resources.getKey("/XObject").replaceKey("/Page", picture);
  page.replaceKey("/Resources", resources);
  page.replaceKey(
      "/Contents",
      QPDFObjectHandle::newStream(&document, fmt::format("{:f} 0 0 {:f} 0 0 cm /Page Do", box.urx, box.ury)));
  page.removeKey("/Group");
}

}  // namespace

void mark_faulty_pages(const Ticket& ticket, const std::filesystem::path& file,
                       std::vector<PageSurvey>& pages) {
  Ghostscript ghostscript({"-sDEVICE=ppmraw", "-r18", "-dPrinted", "-sOutputFile=/dev/null",
                           "--permit-file-read=" + file.string()},
                          {.lists_faults = true});
  for (std::size_t index = 0; index < pages.size(); ++index) {
    PageSurvey& page = pages[index];
    if (page.needs_second_engine) continue;
    limit_processor_time(ticket.limits.render_time());
    ghostscript.take_messages();
    const bool ran = ghostscript.run(fmt::format("{0} (r) file runpdfbegin {1} {1} dopdfpages runpdfend",
                                                 postscript_string(file.string()), index + 1));
    page.needs_second_engine = !ran || admits_fault(ghostscript.take_messages(), page.lacks_a_font);
  }
  limit_processor_time({});
}

void redraw_pages(const Ticket& ticket, const std::filesystem::path& from, const std::filesystem::path& to,
                  const std::vector<PageSurvey>& pages) {
  QPDF document;
  document.setSuppressWarnings(true);
  document.processFile(from.c_str());
  for (std::size_t index = 0; index < pages.size(); ++index) {
    if (pages[index].needs_second_engine)
      replace_with_picture(ticket, from, document, static_cast<int>(index) + 1);
  }
  QPDFWriter writer(document, to.c_str());
  writer.setStreamDataMode(qpdf_s_preserve);
  writer.write();
}

}  // namespace quire
