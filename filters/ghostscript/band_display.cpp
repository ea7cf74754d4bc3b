#include "filters/ghostscript/band_display.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <cstddef>
// After <cstddef>, which it needs.
#include <ghostscript/gdevdsp.h>

#include <algorithm>
#include <cmath>
#include "filters/ghostscript/second_engine.hpp"
#include "filters/ghostscript/sheets.hpp"

namespace quire {
namespace {

/// The bytes of memory for one band. Ghostscript reads four colour profiles for each band, and makes a system
/// call for each letter that lies across two, so smaller bands cost more than they gain in the cache.
constexpr int band_space = 5'000'000;

}  // namespace

BandDisplay::BandDisplay(Output output, Colorants drawn)
    : output_(std::move(output)),
      gray_(drawn == Colorants::gray),
      callbacks_(std::make_unique<display_callback_s>()) {
  output_.language = Language::pwg_raster;
  if (output_.raster_type == RasterType::black_1 || output_.color_mode == ColorMode::monochrome)
    output_.raster_type = RasterType::sgray_8;
  shape_ = {0, 0, output_.resolution.across, output_.resolution.down, PixelType::of(output_.raster_type)};
  const auto fine = [](void*, void*) { return 0; };
  *callbacks_ = {sizeof *callbacks_, DISPLAY_VERSION_MAJOR, DISPLAY_VERSION_MINOR, fine, fine, fine};
  callbacks_->display_sync = fine;
  callbacks_->display_presize = [](void*, void*, int, int, int, unsigned) { return 0; };
  callbacks_->display_page = [](void*, void*, int, int) { return 0; };
  callbacks_->display_memalloc = [](void*, void*, std::size_t) -> void* { return nullptr; };
  callbacks_->display_memfree = [](void*, void*, void*) { return 0; };
  callbacks_->display_size = on_size;
  callbacks_->display_adjust_band_height = on_band_height;
  callbacks_->display_rectangle_request = on_band_request;
}

BandDisplay::~BandDisplay() = default;

Ghostscript::Hooks BandDisplay::hooks() {
  return {.display = callbacks_.get(), .display_handle = this, .lists_faults = true};
}

std::vector<std::string> BandDisplay::options_with(const std::vector<std::string>& others) const {
  const unsigned format = (gray_ ? DISPLAY_COLORS_GRAY : DISPLAY_COLORS_RGB) | unsigned{DISPLAY_DEPTH_8};
  const RasterShape usual = RasterShape::of(output_.media, output_.resolution, shape_.type);
  std::vector<std::string> options{"-sDEVICE=display",
                                   fmt::format("-dDisplayFormat={}", format),
                                   fmt::format("-r{}", output_.resolution.text()),
                                   fmt::format("-dDEVICEWIDTHPOINTS={}", usual.size().width),
                                   fmt::format("-dDEVICEHEIGHTPOINTS={}", usual.size().height),
                                   "-dPrinted",
                                   "-dNOINTERPOLATE",
                                   fmt::format("-dBufferSpace={}", band_space)};
  options.insert(options.end(), others.begin(), others.end());
  return options;
}

void BandDisplay::begin(const std::string& path) {
  file_ = Descriptor::open(path, O_WRONLY | O_CREAT | O_TRUNC);
  sink_ = Sink(file_.get());
  encoded_.clear();
  writer_.reset();
  pages_ = 0;
}

bool BandDisplay::end(const std::string& messages) {
  if (failure_) throw *std::exchange(failure_, std::nullopt);
  if (messages.find("VMerror") != std::string::npos)
    throw Failure(reason::unprintable, "A page needs more memory to render than the limit allows.");
  sink_.flush();
  file_.close();
  return pages_ == 1;
}

bool BandDisplay::looks_blank() const {
  const std::size_t row = 1 + (shape_.width / 128 + 1) * (1 + shape_.type.unit());
  return sink_.position() <= stream_header_size(output_.language) + page_header_size(output_.language) +
                                 row * (shape_.height / 256 + 1);
}

void BandDisplay::redraw(const std::string& pdf, std::chrono::seconds limit) {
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

int BandDisplay::on_size(void* self, void* /*device*/, int width, int height, int /*stride*/,
                         unsigned /*format*/, unsigned char* /*pixels*/) {
  RasterShape& shape = static_cast<BandDisplay*>(self)->shape_;
  shape.width = width;
  shape.height = height;
  return 0;
}

/// Our bands are made as high as Ghostscript's, because it would paint one of its own again for each part
/// that we asked for.
int BandDisplay::on_band_height(void* self, void* /*device*/, int most) {
  return static_cast<BandDisplay*>(self)->band_rows_ = most;
}

int BandDisplay::on_band_request(void* handle, void* /*device*/, void** memory, int* origin_x, int* origin_y,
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

/// Rows are padded to eight bytes, as in Ghostscript's own bands. It ignores any other stride when a request
/// spans two of those.
std::size_t BandDisplay::stride() const {
  return (static_cast<std::size_t>(shape_.width) * (gray_ ? 1 : 3) + 7) / 8 * 8;
}

/// Encodes the band that has just been painted, and sets up the one after it.
void BandDisplay::next_band() {
  if (!writer_) {
    sink_.write(write_page_header(output_, Sides::one_sided, {shape_, {}}, true));
    writer_.emplace(encoded_, shape_);
    top_ = rows_ = 0;
  }
  writer_->add_band({band_.data(), stride(), rows_, gray_});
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

}  // namespace quire
