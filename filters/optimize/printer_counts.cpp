#include "filters/optimize/printer_counts.hpp"

#include <nlohmann/json.hpp>

#include "conf/base/failure.hpp"

namespace quire {
namespace {

/// Ghostscript's PostScript holds each page as a PDF content stream, which its prologue interprets.
CommandCounts count_postscript(std::string_view job) {
  constexpr std::string_view opening = "stream\n";
  CommandCounts counts;
  for (auto at = job.find("\n%%EndPageSetup"); at != std::string_view::npos;
       at = job.find("\n%%EndPageSetup", at)) {
    const auto start = job.find(opening, at);
    const auto end = job.find("endstream", start);
    if (end == std::string_view::npos || job.substr(at, start - at).find("/Filter") != std::string_view::npos)
      throw Failure("The PostScript's pages are not plain content streams.");
    counts += count_commands(job.substr(start + opening.size(), end - start - opening.size()));
    at = end;
  }
  return counts;
}

std::optional<DrawingAttribute> pcl_xl_attribute(unsigned tag) {
  using enum DrawingAttribute;
  switch (tag) {
    case 0x6f:
      return font;  // SetFont
    case 0x63:      // SetBrushSource
    case 0x6a:
      return fill_color;  // SetColorSpace
    case 0x79:
      return stroke_color;  // SetPenSource
    case 0x70:              // SetLineDash
    case 0x71:              // SetLineCap
    case 0x72:              // SetLineJoin
    case 0x73:              // SetMiterLimit
    case 0x7a:
      return line_style;  // SetPenWidth
    case 0x6e:            // SetFillMode
    case 0x78:            // SetPaintTxMode
    case 0x7b:            // SetROP
    case 0x7c:
      return graphics_state;  // SetSourceTxMode
    default:
      return {};
  }
}

/// The little-endian binding: every operator, value and attribute name starts with a one-byte tag.
CommandCounts count_pcl_xl(std::string_view job) {
  std::size_t at = job.find('\n', job.find(") HP-PCL XL;"));
  const auto take = [&](std::size_t size) {
    if (at > job.size() || size > job.size() - at) throw Failure("The PCL XL is cut short.");
    std::size_t value = 0;
    for (std::size_t index = 0; index < size; ++index)
      value |= std::size_t{static_cast<unsigned char>(job[at++])} << (8 * index);
    return value;
  };
  constexpr std::array<std::size_t, 8> value_sizes{1, 2, 4, 2, 4, 4};
  constexpr unsigned end_session = 0x42;
  CommandCounts counts;
  for (unsigned tag = 0; tag != end_session;) {
    tag = static_cast<unsigned>(take(1));
    const std::size_t size = value_sizes[tag % 8];
    std::size_t skip = 0;
    if (tag > 0x40 && tag < 0xc0) ++counts.commands;
    if (const auto attribute = pcl_xl_attribute(tag)) ++counts.settings[static_cast<std::size_t>(*attribute)];
    if (tag / 8 == 0xc0 / 8) skip = size;
    if (tag / 8 == 0xc8 / 8) skip = size * take(value_sizes[take(1) % 8]);
    if (tag / 8 == 0xd0 / 8) skip = 2 * size;
    if (tag / 8 == 0xe0 / 8) skip = 4 * size;
    if (tag == 0xf8 || tag == 0xf9) skip = size;
    if (tag == 0xfa || tag == 0xfb) skip = take(tag == 0xfa ? 4 : 1);
    at += skip;
  }
  return counts;
}

}  // namespace

std::string describe_printer_job(std::string_view job, Language language) {
  auto figures = counts_as_json(language == Language::pcl_xl ? count_pcl_xl(job) : count_postscript(job));
  figures["bytes"] = job.size();
  return figures.dump();
}

nlohmann::ordered_json counts_as_json(const CommandCounts& counts) {
  return {{"commands", counts.commands},
          {"attribute_commands", counts.attribute_commands()},
          {"font_switches", counts.font_switches()}};
}

}  // namespace quire
