#include "filters/ghostscript/convert.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>
#include <algorithm>
#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "filters/flatten/flattener.hpp"
#include "filters/ghostscript/black_ink.hpp"
#include "filters/ghostscript/doubts.hpp"
#include "filters/ghostscript/instance.hpp"
#include "filters/ghostscript/second_engine.hpp"
#include "filters/ghostscript/sheets.hpp"
#include "filters/pcl_xl/escapes.hpp"
#include "filters/pcl_xl/job.hpp"
#include "filters/pcl_xl/outlined_text.hpp"
#include "filters/pjl/pjl.hpp"
#include "filters/postscript/job.hpp"

namespace quire {
namespace {

std::vector<std::string> device_options(const Ticket& ticket, bool has_fax) {
  const bool color = ticket.output.color_mode == ColorMode::color;
  if (ticket.output.language == Language::postscript) {
    return {"-sDEVICE=ps2write",
            color ? "-sColorConversionStrategy=LeaveColorUnchanged" : "-sColorConversionStrategy=Gray",
            "-dAutoRotatePages=/None", "-dDownsampleColorImages=false", "-dDownsampleGrayImages=false",
            "-dDownsampleMonoImages=false",
            // Some printers choke on compressed fonts and on CCITT data, so only a job with scans gets that.
            "-dCompressFonts=false",
            has_fax ? "-dMonoImageFilter=/CCITTFaxEncode" : "-dMonoImageFilter=/LZWEncode"};
  }
  return {color ? "-sDEVICE=pxlcolor" : "-sDEVICE=pxlmono",
          fmt::format("-dDuplex={}", ticket.layout.two_sided()),
          fmt::format("-dTumble={}", ticket.layout.sides == Sides::short_edge)};
}

/// Has Ghostscript draw each page alone, and marks those of which it complains for the second engine. It
/// names no page when it complains of a whole file. Returns whether it marked any.
bool mark_faulty_pages(const Ticket& ticket, const std::filesystem::path& file,
                       std::vector<PageSurvey>& pages) {
  Ghostscript ghostscript({"-sDEVICE=ppmraw", "-r18", "-dPrinted", "-sOutputFile=/dev/null",
                           "--permit-file-read=" + file.string()},
                          {.lists_faults = true});
  bool marked = false;
  for (std::size_t index = 0; index < pages.size(); ++index) {
    PageSurvey& page = pages[index];
    if (page.needs_second_engine) continue;
    limit_processor_time(ticket.limits.render_time());
    ghostscript.take_messages();
    const bool ran = ghostscript.run(fmt::format("{0} (r) file runpdfbegin {1} {1} dopdfpages runpdfend",
                                                 postscript_string(file.string()), index + 1));
    page.needs_second_engine = !ran || admits_fault(ghostscript.take_messages(), page.lacks_a_font);
    marked = marked || page.needs_second_engine;
  }
  limit_processor_time({});
  return marked;
}

/// One try at turning the sheets into the printer's language.
class Conversion {
 public:
  Conversion(const Ticket& ticket, std::unique_ptr<Sheets> sheets, const std::filesystem::path& file,
             const std::vector<PageSurvey>& pages)
      : ticket_(ticket),
        sheets_(std::move(sheets)),
        papers_(sheets_->papers()),
        flattener_(sheets_->document(), ticket.output, redrawn(pages)) {
    render_pictures(
        std::any_of(pages.begin(), pages.end(), [](const PageSurvey& page) { return page.lacks_a_font; }));
    if (!whole_) return;
    const auto flat = folder_.path() / "flat.pdf";
    convert_pages(flattener_.write(flat) ? flat : file, pages);
  }

  /// Whether every page came out, and Ghostscript complained of none.
  [[nodiscard]] bool is_sound() const { return whole_ && !doubtful_; }

  void write(Sink& sink) const {
    if (!whole_)
      throw Failure(reason::unprintable,
                    "Ghostscript could not convert every page. " + clean_text(trim(messages_), 200));
    const MappedFile converted(Descriptor::open(folder_.path() / "converted", O_RDONLY));
    const bool pcl_xl = ticket_.output.language == Language::pcl_xl;
    const bool wrapped = pcl_xl || ticket_.output.pjl;
    if (wrapped) sink.write_unchecked(pjl_header(ticket_));
    if (pcl_xl) {
      constexpr long last_with_bitmap_text = 10000;
      const std::string lettered = ghostscript_revision() > last_with_bitmap_text
                                       ? with_bitmap_text(converted.bytes(), ticket_.output.resolution)
                                       : "";
      const std::string_view job = lettered.empty() ? converted.bytes() : lettered;
      const auto recoded = recode_escapes(job);
      write_pcl_xl(sink, recoded ? *recoded : job, ticket_.output, papers_, flattener_.splices());
    } else {
      write_postscript(sink, converted.bytes(), ticket_, papers_, flattener_.splices());
    }
    if (wrapped) sink.write_unchecked(pjl_trailer());
    sink.flush();
  }

 private:
  static std::vector<bool> redrawn(const std::vector<PageSurvey>& pages) {
    std::vector<bool> marks;
    marks.reserve(pages.size());
    for (const PageSurvey& page : pages) marks.push_back(page.needs_second_engine);
    return marks;
  }

  std::unique_ptr<Ghostscript> open(std::vector<std::string> options, const std::filesystem::path& file) {
    options.insert(options.end(), {"-dPrinted", "--permit-file-read=" + file.string()});
    options.insert(options.end(), black_options_.begin(), black_options_.end());
    auto ghostscript = std::make_unique<Ghostscript>(
        options, Ghostscript::Hooks{.output = [this](std::string_view text) { printed_ += text; },
                                    .lists_faults = true});
    whole_ = ghostscript->run(postscript_string(file.string()) + " (r) file runpdfbegin");
    ghostscript->take_messages();
    return ghostscript;
  }

  void run(Ghostscript& ghostscript, const std::string& program, bool lacks_a_font) {
    limit_processor_time(ticket_.limits.render_time());
    printed_.clear();
    whole_ = whole_ && ghostscript.run(program);
    limit_processor_time({});
    if (std::string more = ghostscript.take_messages(); !more.empty()) messages_ = std::move(more);
    doubtful_ = doubtful_ || admits_fault(messages_, lacks_a_font);
    if (whole_) messages_.clear();
  }

  void render_pictures(bool lacks_a_font) {
    const auto renderings = flattener_.renderings();
    if (renderings.empty()) return;
    const auto file = folder_.path() / "pictures.pdf";
    flattener_.write_renderings(file);
    const bool color = ticket_.output.color_mode == ColorMode::color;
    std::unique_ptr<Ghostscript> ghostscript;
    int drawn = 0;
    for (std::size_t index = 0; whole_ && index < renderings.size(); ++index) {
      const RasterShape shape{renderings[index].width,
                              renderings[index].height,
                              0,
                              0,
                              {color ? Colorants::rgb : Colorants::gray}};
      if (renderings[index].by_second_engine) {
        std::string rows;
        render_with_second_engine(file, static_cast<int>(index) + 1, shape, ticket_.limits.render_time(),
                                  [&](ConstRow row) { rows.append(row.begin(), row.end()); });
        flattener_.take_rendering(index, rows);
        continue;
      }
      if (!ghostscript)
        ghostscript = open({color ? "-sDEVICE=ppmraw" : "-sDEVICE=pgmraw", "-r72", "-dTextAlphaBits=4",
                            "-dNOINTERPOLATE", output_file_option(folder_.path().string(), "/%d.pnm")},
                           file);
      run(*ghostscript, fmt::format("{0} {0} dopdfpages", index + 1), lacks_a_font);
      take_picture(index, folder_.path() / fmt::format("{}.pnm", ++drawn), shape);
    }
    if (ghostscript) run(*ghostscript, "runpdfend", true);
  }

  void take_picture(std::size_t index, const std::filesystem::path& file, const RasterShape& shape) {
    if (whole_ = whole_ && std::filesystem::exists(file); !whole_) return;
    const MappedFile picture(Descriptor::open(file, O_RDONLY));
    std::filesystem::remove(file);
    const std::string_view bytes = picture.bytes();
    const std::size_t size = shape.row_bytes() * shape.height;
    whole_ = bytes.size() > size && bytes.substr(0, bytes.size() - size)
                                        .ends_with(fmt::format("\n{} {}\n255\n", shape.width, shape.height));
    if (whole_) flattener_.take_rendering(index, bytes.substr(bytes.size() - size));
  }

  void convert_pages(const std::filesystem::path& file, const std::vector<PageSurvey>& pages) {
    auto options = device_options(ticket_, std::any_of(pages.begin(), pages.end(),
                                                       [](const PageSurvey& page) { return page.has_fax; }));
    options.insert(options.end(), {"-dNOTRANSPARENCY", "-r" + ticket_.output.resolution.text(),
                                   output_file_option((folder_.path() / "converted").string())});
    const auto ghostscript = open(options, file);
    for (std::size_t page = 0; whole_ && page < pages.size(); ++page)
      run(*ghostscript, fmt::format("{0} {0} dopdfpages", page + 1), pages[page].lacks_a_font);
    run(*ghostscript, "runpdfend currentpagedevice /PageCount get = flush", true);
    whole_ = whole_ && trim(printed_).ends_with(std::to_string(pages.size())) && ghostscript->close();
    doubtful_ = doubtful_ || admits_fault(ghostscript->take_messages(), true);
  }

  const Ticket& ticket_;
  ScratchFolder folder_;
  std::vector<std::string> black_options_ = solid_black_options(folder_.path());
  std::unique_ptr<Sheets> sheets_;
  std::vector<SidePaper> papers_;
  Flattener flattener_;
  bool whole_ = true;
  bool doubtful_ = false;
  std::string printed_;
  std::string messages_;
};

}  // namespace

void convert(const FilterCall& job) {
  const ScratchFolder folder;
  const auto file = job.files.empty() ? folder.path() / "sheets.pdf" : job.files.front();
  if (job.files.empty() && copy_all(STDIN_FILENO, Descriptor::open(file, O_WRONLY | O_CREAT).get()) == 0)
    return;
  auto sheets = std::make_unique<Sheets>(file);
  std::vector<PageSurvey> pages = survey_pages(sheets->document());
  if (pages.empty()) return;
  auto conversion = std::make_unique<Conversion>(job.ticket, std::move(sheets), file, pages);
  if (!conversion->is_sound() && mark_faulty_pages(job.ticket, file, pages)) {
    conversion.reset();
    conversion = std::make_unique<Conversion>(job.ticket, std::make_unique<Sheets>(file), file, pages);
  }
  Sink sink(STDOUT_FILENO);
  conversion->write(sink);
}

}  // namespace quire
