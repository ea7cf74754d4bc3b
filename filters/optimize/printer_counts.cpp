#include "filters/optimize/printer_counts.hpp"

#include <nlohmann/json.hpp>

#include "core/base/failure.hpp"
#include "filters/pcl_xl/tokens.hpp"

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
  switch (tag) {
    case 0x6f:  // SetFont
      return DrawingAttribute::font;
    case 0x63:  // SetBrushSource
    case 0x6a:  // SetColorSpace
      return DrawingAttribute::fill_color;
    case 0x79:  // SetPenSource
      return DrawingAttribute::stroke_color;
    case 0x70:  // SetLineDash
    case 0x71:  // SetLineCap
    case 0x72:  // SetLineJoin
    case 0x73:  // SetMiterLimit
    case 0x7a:  // SetPenWidth
      return DrawingAttribute::line_style;
    case 0x6e:  // SetFillMode
    case 0x78:  // SetPaintTxMode
    case 0x7b:  // SetROP
    case 0x7c:  // SetSourceTxMode
      return DrawingAttribute::graphics_state;
    default:
      return {};
  }
}

CommandCounts count_pcl_xl(std::string_view job) {
  CommandCounts counts;
  PclXlReader reader(job);
  while (const auto token = reader.next()) {
    if (token->is_operator()) ++counts.commands;
    if (const auto attribute = pcl_xl_attribute(token->tag))
      ++counts.settings[static_cast<std::size_t>(*attribute)];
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
