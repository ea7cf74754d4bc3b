#include "core/policy/document_format.hpp"

#include <algorithm>
#include <string>

#include "core/base/encoding.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

using namespace std::string_view_literals;

constexpr auto universal_exit = "\x1b%-12345X"sv;

/// Skips what drivers put before a document, and returns the language that PJL announced.
std::string skip_wrapping(std::string_view& bytes) {
  std::string language;
  for (;;) {
    if (bytes.starts_with(universal_exit)) {
      bytes.remove_prefix(universal_exit.size());
    } else if (bytes.starts_with("@PJL")) {
      const auto line = bytes.substr(0, bytes.find('\n'));
      if (const auto lower = ascii_lower(line); lower.starts_with("@pjl enter")) {
        language = trim(std::string_view(lower).substr(lower.find('=') + 1));
      }
      bytes.remove_prefix(line.size());
    } else if (bytes.starts_with("\001M") || bytes.starts_with("\033E\033%-")) {
      // These two bytes start Adobe's tagged binary protocol, or are the PCL reset that some drivers send
      // before PJL.
      bytes.remove_prefix(2);
    } else if (!bytes.empty() && "\x04\r\n \t\0"sv.find(bytes[0]) != std::string_view::npos) {
      bytes.remove_prefix(1);
    } else {
      return language;
    }
  }
}

DocumentFormat by_signature(std::string_view bytes) {
  if (bytes.starts_with("%PDF-")) return DocumentFormat::pdf;
  if (bytes.starts_with("%!") || bytes.starts_with("\xc5\xd0\xd3\xc6")) return DocumentFormat::postscript;
  if (bytes.starts_with("RaS2PwgRaster")) return DocumentFormat::pwg_raster;
  if (bytes.starts_with("UNIRAST\0"sv)) return DocumentFormat::urf;
  if (bytes.starts_with("\xff\xd8\xff")) return DocumentFormat::jpeg;
  if (bytes.starts_with("\x89PNG\r\n\x1a\n")) return DocumentFormat::png;
  for (const auto start : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (bytes.starts_with(start)) return DocumentFormat::tiff;
  }
  if (bytes.starts_with("RIFF") && bytes.size() >= 12 && bytes.substr(8, 4) == "WEBP")
    return DocumentFormat::webp;
  if (bytes.size() > 1 && bytes.substr(1).starts_with(" HP-PCL XL")) return DocumentFormat::pcl_xl;
  if (bytes.size() > 1 && bytes[0] == '\x1b' && "E&*%()"sv.find(bytes[1]) != std::string_view::npos) {
    return DocumentFormat::pcl;
  }
  return DocumentFormat::unknown;
}

/// Such a file starts with zeros, so it has to be recognised before those are skipped as wrapping.
bool is_heif(std::string_view bytes) {
  const auto brands =
      spelled("ftypheic", "ftypheix", "ftypheim", "ftypheis", "ftyphevc", "ftypmif1", "ftypmsf1");
  return bytes.size() >= 12 && bytes[0] == '\0' &&
         std::count(brands.begin(), brands.end(), bytes.substr(4, 8)) > 0;
}

/// PDF readers accept junk before the header, but a text file that merely mentions a PDF header must not be
/// taken for a PDF.
bool has_late_pdf_header(std::string_view bytes) {
  const auto header = bytes.substr(0, 1029).find("%PDF-");
  return header != std::string_view::npos &&
         bytes.substr(header, 4096).find(" obj") != std::string_view::npos;
}

bool looks_like_text(std::string_view bytes) {
  std::string decoded;
  if (const auto form = unicode_form(bytes); form && *form != "UTF-8") {
    // The window may end inside a surrogate pair.
    auto text = convert_to_utf8(bytes, *form);
    if (!text && bytes.size() > 2) text = convert_to_utf8(bytes.substr(0, bytes.size() - 2), *form);
    if (!text) return false;
    bytes = decoded = *text;
  }
  const auto stray = std::count_if(bytes.begin(), bytes.end(), [](unsigned char c) {
    return c < 0x20 && "\b\t\n\v\f\r\x1a\x1b"sv.find(static_cast<char>(c)) == std::string_view::npos;
  });
  const bool rich_text = bytes.starts_with("{\\rtf");
  return !bytes.empty() && !rich_text && bytes.find('\0') == std::string_view::npos &&
         static_cast<std::size_t>(stray) <= bytes.size() / 100;
}

}  // namespace

Recognised recognise_format(std::string_view head) {
  head = head.substr(0, recognition_window);
  if (is_heif(head)) return {DocumentFormat::heic, 0, true};
  std::string_view body = head;
  const std::string announced = skip_wrapping(body);
  if (body.starts_with("\xef\xbb\xbf%")) body.remove_prefix(3);
  const std::size_t offset = head.size() - body.size();
  if (const auto format = by_signature(body); format != DocumentFormat::unknown)
    return {format, offset, true};
  const bool full = head.size() == recognition_window;
  if (announced == "postscript") return {DocumentFormat::postscript, offset, body.size() > 4};
  if (announced == "pclxl") return {DocumentFormat::pcl_xl, offset, true};
  if (announced == "pcl") return {DocumentFormat::pcl, offset, true};
  if (has_late_pdf_header(body)) return {DocumentFormat::pdf, offset + body.find("%PDF-"), true};
  const bool wrapped = head.starts_with(universal_exit);
  return {!wrapped && looks_like_text(head) ? DocumentFormat::text : DocumentFormat::unknown, 0, full};
}

}  // namespace quire
