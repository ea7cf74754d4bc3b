#include "filters/ghostscript/render.hpp"

#include <malloc.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <map>
#include "core/base/failure.hpp"
#include "core/system/files.hpp"
#include "filters/ghostscript/band_display.hpp"
#include "filters/ghostscript/black_ink.hpp"
#include "filters/ghostscript/doubts.hpp"
#include "filters/ghostscript/instance.hpp"
#include "filters/ghostscript/second_engine.hpp"
#include "filters/ghostscript/sheets.hpp"
#include "filters/pdf_objects/gray_content.hpp"

namespace quire {
namespace {

std::string permit_scratch() {
  return "--permit-file-read=" + (std::filesystem::temp_directory_path() / "*").string();
}

/// A small picture is enough to tell a page that is blank from one that Ghostscript has left blank.
bool second_engine_finds_ink(const std::string& pdf, std::chrono::seconds limit) {
  bool found = false;
  render_with_second_engine(pdf, 1, {400, 400, 0, 0, {Colorants::gray}}, limit, [&](ConstRow row) {
    found = found || *std::min_element(row.begin(), row.end()) < 240;
  });
  return found;
}

/// A Ghostscript that draws either in grey or in RGB. Its device cannot change from one to the other.
struct Drawer {
  Drawer(const Output& output, Colorants drawn, const std::vector<std::string>& shared_options)
      : display(output, drawn), ghostscript(display.options_with(shared_options), display.hooks()) {}

  BandDisplay display;
  Ghostscript ghostscript;
};

/// A side without colour is drawn in grey even for an RGB printer, because that is a third of the bytes to
/// clear, copy and scan.
class SideRenderer {
 public:
  explicit SideRenderer(const Ticket& ticket)
      : ticket_(ticket),
        takes_color_(PixelType::of(ticket.output.raster_type).channels() == 3 &&
                     ticket.output.color_mode != ColorMode::monochrome),
        options_(solid_black_options(folder_.path())) {
    options_.push_back(permit_scratch());
  }

  /// Starts the Ghostscript that most pages in an office need.
  void warm_up() { drawer_for(Colorants::gray); }

  void render(const std::string& path) {
    const std::string pdf = path + ".pdf";
    const std::chrono::seconds limit = ticket_.limits.render_time();
    limit_processor_time(limit);
    const auto [survey, drawn] = look_at(pdf);
    auto& [display, ghostscript] = drawer_for(drawn);
    if (!survey.needs_second_engine) {
      display.begin(path + ".pwg");
      ghostscript.take_messages();
      ghostscript.run(postscript_string(pdf) + " run");
      const std::string messages = ghostscript.take_messages();
      if (display.end(messages) && !admits_fault(messages, survey.lacks_a_font) &&
          !(display.looks_blank() && second_engine_finds_ink(pdf, limit)))
        return;
    }
    display.begin(path + ".pwg");
    display.redraw(pdf, limit);
  }

 private:
  [[nodiscard]] std::pair<PageSurvey, Colorants> look_at(const std::string& pdf) const {
    Sheets side(pdf);
    const PageSurvey survey = survey_pages(side.document()).at(0);
    const bool gray = !takes_color_ || is_plainly_gray(side.document().getAllPages().at(0));
    return {survey, gray ? Colorants::gray : Colorants::rgb};
  }

  Drawer& drawer_for(Colorants drawn) {
    return drawers_.try_emplace(drawn, ticket_.output, drawn, options_).first->second;
  }

  const Ticket& ticket_;
  bool takes_color_;
  ScratchFolder folder_;
  std::vector<std::string> options_;
  std::map<Colorants, Drawer> drawers_;
};

bool order_is_waiting() {
  pollfd orders{STDIN_FILENO, POLLIN, 0};
  return poll(&orders, 1, 0) > 0;
}

}  // namespace

void serve_renders(const Ticket& ticket) {
  // Ghostscript frees most of its memory after each page, and the kernel would have to clear it again.
  constexpr int kept_memory = 16 << 20;
  mallopt(M_TRIM_THRESHOLD, kept_memory);
  mallopt(M_MMAP_THRESHOLD, kept_memory);
  SideRenderer renderer(ticket);
  if (!order_is_waiting()) renderer.warm_up();
  for (std::string path; std::getline(std::cin, path);) {
    try {
      renderer.render(path);
      answer("done");
    } catch (const Failure& failure) {
      answer(encode_problem(failure.problem()));
    }
  }
}

void render_picture(const Ticket& ticket, const std::string& path) {
  limit_processor_time(ticket.limits.render_time());
  Ghostscript ghostscript({"-sDEVICE=pngalpha", "-r72", output_file_option(path, ".png"), permit_scratch()},
                          {});
  const bool drawn = ghostscript.run(postscript_string(path + ".pdf") + " run") && ghostscript.close();
  answer(drawn && std::filesystem::exists(path + ".png") ? "done" : "Ghostscript could not render it.");
}

}  // namespace quire
