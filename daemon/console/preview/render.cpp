#include "daemon/console/preview/render.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "core/ticket/printer_jobs.hpp"
#include "daemon/log/log.hpp"

namespace quire {
namespace {

constexpr int preview_resolution = 100;
/// The filters' temporary files count against this too, so it is well above what is kept.
constexpr std::uint64_t most_written_bytes = 1 << 30;

void fit_for_screen(Ticket& ticket) {
  // A real code in a preview could be copied onto a page that no job printed.
  ticket.job.trace = "SPEC-IMEN-ONLY";
  Output& output = ticket.output;
  output.language = Language::pwg_raster;
  output.pjl = false;
  output.resolution = preview_resolution;
  output.raster_type = output.color_mode == ColorMode::color ? RasterType::srgb_8 : RasterType::sgray_8;
  output.sheet_back = SheetBack::normal;
  ticket.progress.copies = ticket.copies;
  ticket.copies = output.copies = 1;
  ticket.ppd.clear();
  ticket.optimize = false;
  ticket.limits.output = std::min(ticket.limits.output, most_written_bytes);
}

/// The parts are made one by one, because nothing in a raster says which of its pages are banners.
class PartRenderer {
 public:
  PartRenderer(ChainJob job, std::filesystem::path folder, ChainControl& control)
      : job_(std::move(job)), folder_(std::move(folder)), control_(control) {}

  Rendering run() {
    Ticket& ticket = job_.ticket;
    fit_for_screen(ticket);
    if (sheet_rule_at(ticket, Command::job_start) != nullptr) render(Part::opening);
    const FilterReport body = render(Part::body);
    rendering_.pages = body.counts.pages;
    rendering_.warnings = body.warnings;
    ticket.progress.pages = body.counts.pages;
    ticket.progress.sheets = body.counts.sheets * ticket.progress.copies;
    if (sheet_rule_at(ticket, Command::job_end) != nullptr) render(Part::closing);
    return rendering_;
  }

 private:
  FilterReport render(Part part) {
    if (!rendering_.whole || !rendering_.failure.empty()) return {};
    job_.ticket.part = part;
    const std::filesystem::path path = folder_ / keyword(part);
    const Descriptor file = Descriptor::open(path, O_RDWR | O_CREAT | O_TRUNC);
    const ChainObserver observer{.progress = [&](const FilterReport& report) {
      if (report.counts.impressions > most_preview_sides || file_size(file.get()) > room_)
        control_.stop(ChainControl::Order::cancel);
    }};
    const ChainResult result = render_job(job_, file.get(), control_, observer);
    const bool finished = !result.problem;
    const std::uint64_t written = file_size(file.get());
    const std::uint64_t kept = std::min(written, room_);
    if (ftruncate(file.get(), static_cast<off_t>(kept)) != 0) fail_system("shorten a preview");
    room_ -= kept;
    rendering_.whole = finished && kept == written && result.report.counts.impressions <= most_preview_sides;
    if (!finished && !result.problem->canceled) rendering_.failure = result.problem->message;
    if (kept > 0) rendering_.parts.push_back({part, path, kept, result.report.counts.sheets});
    return result.report;
  }

  ChainJob job_;
  std::filesystem::path folder_;
  ChainControl& control_;
  std::uint64_t room_ = most_preview_bytes;
  Rendering rendering_;
};

}  // namespace

Rendering render_preview(ChainJob job, const std::filesystem::path& folder, ChainControl& control) {
  try {
    return PartRenderer(std::move(job), folder, control).run();
  } catch (const std::exception& error) {
    // The cause has paths in it, which are for the administrator.
    log(Level::error, error.what());
    return {.failure = "The print server cannot store the preview: its disk is full or failing."};
  }
}

std::string sample_document(const Ticket& ticket) {
  const Layout& layout = ticket.layout;
  const int pages = layout.folded() ? 8 : layout.number_up * (layout.two_sided() ? 2 : 1);
  const Size size = ticket.output.media.size();
  return fmt::format(R"(%!PS
<</PageSize [{0:.2f} {1:.2f}]>> setpagedevice
1 1 {2} {{
  {0:.2f} 600 div dup scale
  /top {1:.2f} {0:.2f} div 600 mul 110 sub def
  0.1 0.3 0.6 setrgbcolor /Helvetica-Bold 40 selectfont 70 top moveto (Sample page ) show 8 string cvs show
  0.85 setgray top 50 sub -22 90 {{ 70 exch dup cvi 5 mod 0 eq {{ 280 }} {{ 460 }} ifelse 8 rectfill }} for
  showpage
}} for
)",
                     size.width, size.height, pages);
}

}  // namespace quire
