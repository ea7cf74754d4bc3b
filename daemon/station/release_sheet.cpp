#include "daemon/station/release_sheet.hpp"

#include <fmt/core.h>
#include <qrencode.h>
#include <memory>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

/// The sheet's standard font has only Latin-1, so a line with other letters is left out.
std::string line_of_text(std::string_view text, double size, double y) {
  constexpr double widest_line = 475;
  std::string hex;
  while (const auto character = take_character(text)) {
    if (*character > 0xff) return "";
    hex += fmt::format("{:02x}", static_cast<unsigned>(*character));
  }
  return fmt::format("BT /F {:.1f} Tf 60 {} Td <{}> Tj ET\n",
                     std::min(size, widest_line / (0.3 * static_cast<double>(hex.size() + 1))), y, hex);
}

std::string code_boxes(const std::string& url) {
  const std::unique_ptr<QRcode, decltype(&QRcode_free)> code(
      QRcode_encodeString8bit(url.c_str(), 0, QR_ECLEVEL_Q), QRcode_free);
  if (!code) throw Failure("The address of the release page is too long for a QR code.");
  std::string content = fmt::format("q {0:f} 0 0 -{0:f} 140 570 cm\n", 315.0 / code->width);
  for (int at = 0; at < code->width * code->width; ++at) {
    if ((code->data[at] & 1U) != 0)
      content += fmt::format("{} {} 1 1 re\n", at % code->width, at / code->width);
  }
  return content + "f Q\n";
}

std::string pdf_of_page(const std::string& content) {
  const std::array<std::string, 4> objects{
      "<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Count 1/Kids[3 0 R]>>",
      "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595.28 841.89]/Contents 4 0 R"
      "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>>>>>>>",
      fmt::format("<</Length {}>>\nstream\n{}\nendstream", content.size(), content)};
  std::string file = "%PDF-1.4\n";
  std::string table = "xref\n0 5\n0000000000 65535 f \n";
  for (std::size_t index = 0; index < objects.size(); ++index) {
    table += fmt::format("{:010} 00000 n \n", file.size());
    file += fmt::format("{} 0 obj\n{}\nendobj\n", index + 1, objects.at(index));
  }
  return fmt::format("{}{}trailer\n<</Size 5/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", file, table, file.size());
}

}  // namespace

std::string release_url(const std::string& authority, const Queue& printer) {
  return fmt::format("https://{}/#release?at={}", authority, printer.name);
}

std::string release_sheet(const std::string& authority, const Queue& printer) {
  if (printer.is_pool())
    throw Failure(
        fmt::format("{} is a pool. Each of its members has a release sheet of its own.", printer.name));
  const std::string url = release_url(authority, printer);
  const std::string about = printer.description == printer.name ? printer.location
                            : printer.location.empty()          ? printer.description
                                                       : printer.description + ", " + printer.location;
  return pdf_of_page(line_of_text("Release your jobs here", 40, 740) + line_of_text(printer.name, 28, 685) +
                     line_of_text(about, 16, 655) + code_boxes(url) +
                     line_of_text("1. Scan the code with your phone's camera.", 18, 185) +
                     line_of_text("2. Sign in.", 18, 155) +
                     line_of_text("3. Tap a job, and it prints on this printer.", 18, 125) +
                     line_of_text(url, 12, 80));
}

}  // namespace quire
