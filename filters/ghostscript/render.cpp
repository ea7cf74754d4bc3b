#include "filters/ghostscript/render.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <malloc.h>

#include <cstddef>
#include <iostream>
// After <cstddef>, which it needs.
#include <ghostscript/gdevdsp.h>

#include <algorithm>
#include <cmath>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/descriptor.hpp"
#include "core/system/files.hpp"
#include "filters/ghostscript/black_ink.hpp"
#include "filters/ghostscript/doubts.hpp"
#include "filters/ghostscript/instance.hpp"
#include "filters/ghostscript/second_engine.hpp"
#include "filters/ghostscript/sheets.hpp"
#include "filters/io/sink.hpp"
#include "filters/raster/header.hpp"
#include "filters/raster/row_writer.hpp"

namespace quire {
namespace {

/// Bands are as high as fits in this. Ghostscript reads four colour profiles for each band, and makes a
/// system call for each letter that lies across two. So smaller ones cost more than they gain in the cache.
constexpr int band_space = 5'000'000;

/// Takes a page from Ghostscript's display device a band at a time. Refusing the device a whole-page bitmap
/// is what puts it into that mode.
class BandDisplay {
 public:
  explicit BandDisplay(const Output& output) : output_(output) {
    output_.language = Language::pwg_raster;
    if (output_.raster_type == RasterType::black_1 || output_.color_mode == ColorMode::monochrome)
      output_.raster_type = RasterType::sgray_8;
    shape_ = {0, 0, output.resolution.across, output.resolution.down, PixelType::of(output_.raster_type)};
    const auto fine = [](void*, void*) { return 0; };
    callbacks_ = {sizeof callbacks_, DISPLAY_VERSION_MAJOR, DISPLAY_VERSION_MINOR, fine, fine, fine};
    callbacks_.display_sync = fine;
    callbacks_.display_presize = [](void*, void*, int, int, int, unsigned) { return 0; };
    callbacks_.display_page = [](void*, void*, int, int) { return 0; };
    callbacks_.display_memalloc = [](void*, void*, std::size_t) -> void* { return nullptr; };
    callbacks_.display_memfree = [](void*, void*, void*) { return 0; };
    callbacks_.display_size = on_size;
    callbacks_.display_adjust_band_height = on_band_height;
    callbacks_.display_rectangle_request = on_band_request;
  }

  [[nodiscard]] Ghostscript::Hooks hooks() {
    return {.display = &callbacks_, .display_handle = this, .lists_faults = true};
  }

  [[nodiscard]] std::vector<std::string> options() const {
    const unsigned format =
        (shape_.type.channels() == 3 ? DISPLAY_COLORS_RGB : DISPLAY_COLORS_GRAY) | unsigned{DISPLAY_DEPTH_8};
    const RasterShape usual = RasterShape::of(output_.media, output_.resolution, shape_.type);
    return {"-sDEVICE=display",
            fmt::format("-dDisplayFormat={}", format),
            fmt::format("-r{}", output_.resolution.text()),
            fmt::format("-dDEVICEWIDTHPOINTS={}", usual.size().width),
            fmt::format("-dDEVICEHEIGHTPOINTS={}", usual.size().height),
            "-dPrinted",
            "-dNOINTERPOLATE",

            fmt::format("-dBufferSpace={}", band_space)};
  }

  void begin(const std::string& path) {
    file_ = Descriptor::open(path, O_WRONLY | O_CREAT | O_TRUNC);
    sink_ = Sink(file_.get());
    encoded_.clear();
    writer_.reset();
    pages_ = 0;
  }

  /// Returns whether a page came out, since Ghostscript can fail without saying so.
  bool end(const std::string& messages) {
    if (failure_) throw *std::exchange(failure_, std::nullopt);
    if (messages.find("VMerror") != std::string::npos)
      throw Failure(reason::unprintable, "A page needs more memory to render than the limit allows.");
    sink_.flush();
    file_.close();
    return pages_ == 1;
  }

  /// Whether the last page took no more bytes than one whose rows are all of one colour.
  [[nodiscard]] bool looks_blank() const {
    const std::size_t row = 1 + (shape_.width / 128 + 1) * (1 + shape_.type.unit());
    return sink_.position() <= stream_header_size(output_.language) + page_header_size(output_.language) +
                                   row * (shape_.height / 256 + 1);
  }

  /// Has the second engine draw the page of a PDF into the file that `begin` has named.
  void redraw(const std::string& pdf, std::chrono::seconds limit) {
    const Size size = Sheets(pdf).papers().at(0).size;
    RasterShape shape = shape_;
    shape.width = static_cast<int>(std::lround(size.width * shape.x_resolution / points_per_inch));
    shape.height = static_cast<int>(std::lround(size.height * shape.y_resolution / points_per_inch));
    sink_.write(write_page_header(output_, Sides::one_sided, {shape, {}}, true));
    RowWriter rows(encoded_, shape);
    render_with_second_engine(pdf, 1, shape, limit, [&](ConstRow row) {
      rows.add(row);
      sink_.write(std::exchange(encoded_, {}));
    });
    rows.flush();
    sink_.write(encoded_);
    sink_.flush();
    file_.close();
  }

 private:
  static int on_size(void* self, void* /*device*/, int width, int height, int /*stride*/, unsigned /*format*/,
                     unsigned char* /*pixels*/) {
    RasterShape& shape = static_cast<BandDisplay*>(self)->shape_;
    shape.width = width;
    shape.height = height;
    return 0;
  }

  /// Asking for Ghostscript's own bands, whole, has it paint each only once.
  static int on_band_height(void* handle, void* /*device*/, int most) {
    return static_cast<BandDisplay*>(handle)->band_rows_ = most;
  }

  static int on_band_request(void* handle, void* /*device*/, void** memory, int* origin_x, int* origin_y,
                             int* stride, int* plane_stride, int* x, int* y, int* width, int* height) {
    auto& self = *static_cast<BandDisplay*>(handle);
    try {
      self.next_band();
    } catch (const Failure& failure) {
      self.failure_ = failure;
      self.rows_ = 0;
      self.writer_.reset();
    }
    *memory = self.rows_ > 0 ? self.band_.data() : nullptr;
    *origin_x = *x = *plane_stride = 0;
    *origin_y = *y = self.top_;
    *stride = static_cast<int>(self.stride());
    *width = self.rows_ > 0 ? self.shape_.width : 0;
    *height = self.rows_;
    return 0;
  }

  /// It has to be Ghostscript's own, which that uses whatever it is told when a request spans two of its
  /// bands.
  [[nodiscard]] std::size_t stride() const { return (shape_.row_bytes() + 7) / 8 * 8; }

  /// Encodes the band that has just been painted, and sets up the one after it.
  void next_band() {
    if (!writer_) {
      sink_.write(write_page_header(output_, Sides::one_sided, {shape_, {}}, true));
      writer_.emplace(encoded_, shape_);
      top_ = rows_ = 0;
    }
    writer_->add_band(band_.data(), stride(), rows_);
    top_ += rows_;
    rows_ = std::min(shape_.height - top_, band_rows_);
    band_.resize(std::max(band_.size(), stride() * rows_));
    if (rows_ == 0) writer_->flush();
    sink_.write(encoded_);
    encoded_.clear();
    if (rows_ > 0) return;
    writer_.reset();
    ++pages_;
  }

  Output output_;
  RasterShape shape_;
  display_callback_s callbacks_{};
  Descriptor file_;
  Sink sink_{-1};
  std::string encoded_;
  std::optional<RowWriter> writer_;
  std::optional<Failure> failure_;
  std::vector<std::uint8_t> band_;
  int band_rows_ = 64;
  int top_ = 0;
  int rows_ = 0;
  int pages_ = 0;
};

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

void render_side(const Ticket& ticket, Ghostscript& ghostscript, BandDisplay& display,
                 const std::string& path) {
  const std::string pdf = path + ".pdf";
  const std::chrono::seconds limit = ticket.limits.render_time();
  limit_processor_time(limit);
  const PageSurvey survey = survey_pages(Sheets(pdf).document()).at(0);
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

}  // namespace

void serve_renders(const Ticket& ticket) {
  // Ghostscript frees most of its memory after each page, and the kernel would have to clear it again.
  constexpr int kept_memory = 16 << 20;
  mallopt(M_TRIM_THRESHOLD, kept_memory);
  mallopt(M_MMAP_THRESHOLD, kept_memory);
  BandDisplay display(ticket.output);
  auto options = display.options();
  options.push_back(permit_scratch());
  const ScratchFolder folder;
  for (auto& option : solid_black_options(folder.path())) options.push_back(std::move(option));
  Ghostscript ghostscript(options, display.hooks());
  for (std::string path; std::getline(std::cin, path);) {
    try {
      render_side(ticket, ghostscript, display, path);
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
