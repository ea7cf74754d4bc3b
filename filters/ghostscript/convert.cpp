#include "filters/ghostscript/convert.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <set>

#include "core/base/text.hpp"
#include "core/policy/finishing_commands.hpp"
#include "core/system/files.hpp"
#include "filters/ghostscript/black_ink.hpp"
#include "filters/ghostscript/instance.hpp"
#include "filters/ghostscript/pcl_xl.hpp"
#include "filters/ghostscript/redrawn_pages.hpp"
#include "filters/ghostscript/side_paper.hpp"
#include "filters/io/mapped_file.hpp"
#include "filters/io/sink.hpp"
#include "filters/pcl_xl/escapes.hpp"
#include "filters/pjl/pjl.hpp"

namespace quire {
namespace {

std::vector<std::string> device_options(const Ticket& ticket) {
  const bool color = ticket.output.color_mode == ColorMode::color;
  if (ticket.output.language == Language::postscript) {
    return {"-sDEVICE=ps2write",
            color ? "-sColorConversionStrategy=LeaveColorUnchanged" : "-sColorConversionStrategy=Gray",
            // Some printers choke on compressed fonts and on CCITT data. Other images are in LZW already.
            "-dCompressFonts=false", "-dMonoImageFilter=/LZWEncode", "-dAutoRotatePages=/None"};
  }
  return {color ? "-sDEVICE=pxlcolor" : "-sDEVICE=pxlmono",
          fmt::format("-dDuplex={}", ticket.layout.two_sided()),
          fmt::format("-dTumble={}", ticket.layout.sides == Sides::short_edge)};
}

struct Conversion {
  /// Whether every page came out.
  bool whole = false;
  bool doubtful = false;
  std::string messages;
};

Conversion run_conversion(const Ticket& ticket, const std::filesystem::path& from,
                          const std::filesystem::path& to, const std::vector<PageSurvey>& pages) {
  auto options = device_options(ticket);
  options.insert(options.end(), {fmt::format("-r{}", ticket.output.resolution.text()), "-dPrinted",
                                 output_file_option(to.string()), "--permit-file-read=" + from.string()});
  for (auto& option : solid_black_options(to.parent_path())) options.push_back(std::move(option));
  std::string count;
  Ghostscript ghostscript(options,
                          {.output = [&](std::string_view text) { count += text; }, .lists_faults = true});
  Conversion result{ghostscript.run(postscript_string(from.string()) + " (r) file runpdfbegin")};
  ghostscript.take_messages();
  for (std::size_t page = 0; result.whole && page < pages.size(); ++page) {
    limit_processor_time(ticket.limits.render_time());
    result.whole = ghostscript.run(fmt::format("{0} {0} dopdfpages", page + 1));
    result.messages = ghostscript.take_messages();
    result.doubtful = result.doubtful || admits_fault(result.messages, pages[page].lacks_a_font);
  }
  limit_processor_time({});
  count.clear();
  result.whole = result.whole && ghostscript.run("runpdfend currentpagedevice /PageCount get = flush") &&
                 trim(count).ends_with(std::to_string(pages.size()));
  result.whole = ghostscript.close() && result.whole;
  result.messages += ghostscript.take_messages();
  result.doubtful = result.doubtful || admits_fault(result.messages, true);
  return result;
}

/// Converts `from`, with the second engine's picture in place of each page that Ghostscript gets wrong.
void convert_pages(const Ticket& ticket, const std::filesystem::path& from, const std::filesystem::path& to) {
  std::vector<PageSurvey> pages = survey_pages(from);
  const auto redrawn = [&] {
    return std::count_if(pages.begin(), pages.end(),
                         [](const PageSurvey& page) { return page.needs_second_engine; });
  };
  const auto attempt = [&] {
    const std::filesystem::path source = redrawn() == 0 ? from : to.parent_path() / "redrawn.pdf";
    if (source != from) redraw_pages(ticket, from, source, pages);
    return run_conversion(ticket, source, to, pages);
  };
  Conversion result = attempt();
  if (!result.whole || result.doubtful) {
    const auto before = redrawn();
    mark_faulty_pages(ticket, from, pages);
    if (redrawn() > before) result = attempt();
  }
  if (!result.whole) {
    throw Failure(reason::unprintable,
                  "Ghostscript could not convert every page. " + clean_text(trim(result.messages), 200));
  }
}

/// A printer that lacks a feature goes on without it.
std::string postscript_feature(const std::string& name, const std::string& settings) {
  return fmt::format("[{{\n%%BeginFeature: *{}\n<<{}>> setpagedevice\n%%EndFeature\n}} stopped cleartomark\n",
                     name, settings);
}

std::string finishing_features(const Ticket& ticket) {
  // An IPP printer goes by the job's attributes, which say more exactly what is wanted.
  if (!ticket.media_by_page) return "";
  std::set<std::string> parameters;
  for (const Finishing finishing : ticket.output.finishings) {
    if (const auto parameter = postscript_finishing(finishing)) parameters.insert(*parameter);
  }
  if (parameters.empty()) return "";
  // Without collation a "set" is the copies of one page.
  return postscript_feature("Collate True", "/Collate true") +
         postscript_feature("Finishing Custom", join({parameters.begin(), parameters.end()}, " "));
}

std::string job_features(const Ticket& ticket) {
  const Sides sides = ticket.layout.sides;
  std::string features = postscript_feature(
      sides == Sides::one_sided   ? "Duplex None"
      : sides == Sides::long_edge ? "Duplex DuplexNoTumble"
                                  : "Duplex DuplexTumble",
      fmt::format("/Duplex {} /Tumble {}", ticket.layout.two_sided(), sides == Sides::short_edge));
  if (ticket.output.color_mode == ColorMode::monochrome)
    features += postscript_feature("ColorModel Gray", "/ProcessColorModel /DeviceGray");
  return features + finishing_features(ticket);
}

std::string tray_feature(const std::string& tray) {
  const auto position = postscript_position(tray);
  return postscript_feature("InputSlot " + (tray.empty() ? "auto" : tray),
                            fmt::format("/ManualFeed {} /MediaPosition {}", tray == "manual",
                                        position ? std::to_string(*position) : "null"));
}

/// ps2write would set a page's size by itself, between a save and a restore, and the restore would switch the
/// device back. It leaves the device alone if the size is the one in /MediaRequested.
std::string size_feature(Size size) {
  const std::string box = fmt::format("[{:f} {:f}]", size.width, size.height);
  return postscript_feature("PageSize Custom",
                            fmt::format("/PageSize [{:.2f} {:.2f}]", size.width, size.height)) +
         "userdict /MediaRequested " + box + " put\n";
}

/// ps2write escapes line ends in strings and starts no line of data with "%%", so its comments can be
/// trusted.
void write_postscript(Sink& sink, std::string_view program, const Ticket& ticket,
                      const std::vector<SidePaper>& papers) {
  // ps2write puts all data in ASCII85 and all strings in escapes, so this is only a safeguard.
  if (find_port_control(program) != std::string_view::npos) throw escape_refusal();
  const auto copy_through = [&](std::string_view comment) {
    const auto at = program.find(comment);
    if (at == std::string_view::npos)
      throw Failure(reason::unprintable, "Ghostscript wrote PostScript without its page structure.");
    const auto end = program.find('\n', at + 1) + 1;
    sink.write(program.substr(0, end));
    program.remove_prefix(end);
  };
  copy_through("\n%%EndProlog");
  sink.write("%%BeginSetup\n" + job_features(ticket));
  sink.write(size_feature(papers.front().size));
  if (!papers.front().tray.empty()) sink.write(tray_feature(papers.front().tray));
  sink.write("%%EndSetup\n");
  for (std::size_t page = 0; page < papers.size(); ++page) {
    copy_through("\n%%BeginPageSetup");
    // Only at a change, which is always at a front: setpagedevice would throw a half-printed sheet out.
    if (page > 0 && papers[page].size != papers[page - 1].size) sink.write(size_feature(papers[page].size));
    if (page > 0 && papers[page].tray != papers[page - 1].tray) sink.write(tray_feature(papers[page].tray));
  }
  sink.write(program);
}

}  // namespace

void convert(const FilterCall& job) {
  const Ticket& ticket = job.ticket;
  const ScratchFolder folder;
  const auto from = job.files.empty() ? folder.path() / "sheets.pdf" : job.files.front();
  if (job.files.empty() && copy_all(STDIN_FILENO, Descriptor::open(from, O_WRONLY | O_CREAT).get()) == 0)
    return;
  const auto papers = read_side_papers(from);
  if (papers.empty()) return;
  convert_pages(ticket, from, folder.path() / "converted");

  const MappedFile converted(Descriptor::open(folder.path() / "converted", O_RDONLY));
  const bool pcl_xl = ticket.output.language == Language::pcl_xl;
  const bool wrapped = pcl_xl || ticket.output.pjl;
  Sink sink(STDOUT_FILENO);
  if (wrapped) sink.write_unchecked(pjl_header(ticket));
  if (pcl_xl) {
    const auto recoded = recode_escapes(converted.bytes());
    write_pcl_xl(sink, recoded ? *recoded : converted.bytes(), papers);
  } else {
    write_postscript(sink, converted.bytes(), ticket, papers);
  }
  if (wrapped) sink.write_unchecked(pjl_trailer());
  sink.flush();
}

}  // namespace quire
