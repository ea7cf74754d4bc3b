#include "overlay/draw/jpeg.hpp"

#include <cairo.h>
#include <fmt/core.h>
#include <libexif/exif-data.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <span>
#include <vector>

#include <jpeglib.h>
// This header needs jpeglib.h to be included first.
#include <jerror.h>

#include "core/base/failure.hpp"

namespace quire {
namespace {

/// libjpeg-turbo is built with unwind tables, so an exception can pass through it.
[[noreturn]] void throw_jpeg_error(j_common_ptr state) {
  std::array<char, JMSG_LENGTH_MAX> text{};
  state->err->format_message(state, text.data());
  throw Failure(reason::broken_document, fmt::format("The JPEG picture is damaged: {}.", text.data()));
}

/// Many photos from cameras cause harmless warnings. Only a file that is cut short is refused, since its
/// missing part would print as a grey block.
void on_jpeg_message(j_common_ptr state, int level) {
  const auto* decoder = reinterpret_cast<j_decompress_ptr>(state);
  const bool all_rows_read =
      decoder->output_height > 0 && decoder->input_iMCU_row + 1 >= decoder->total_iMCU_rows;
  if (level < 0 && state->err->msg_code == JWRN_JPEG_EOF && !all_rows_read) throw_jpeg_error(state);
}

/// Takes the orientation from the EXIF data, and the resolution unless the JFIF header had a real one.
void read_exif(std::string_view bytes, JpegFacts& facts) {
  const std::unique_ptr<ExifData, void (*)(ExifData*)> exif(exif_data_new(), exif_data_unref);
  if (!exif) return;
  // Otherwise libexif would make up a resolution for a file that has none.
  exif_data_unset_option(exif.get(), EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
  exif_data_load_data(exif.get(), reinterpret_cast<const unsigned char*>(bytes.data()),
                      static_cast<unsigned>(std::min<std::size_t>(bytes.size(), 1 << 20)));
  const ExifByteOrder order = exif_data_get_byte_order(exif.get());
  const auto number = [&](ExifTag tag) -> double {
    const ExifEntry* entry = exif_content_get_entry(exif->ifd[EXIF_IFD_0], tag);
    if (entry == nullptr || entry->size < 2) return 0;
    if (entry->format == EXIF_FORMAT_LONG && entry->size >= 4) return exif_get_long(entry->data, order);
    if (entry->format != EXIF_FORMAT_RATIONAL || entry->size < 8) return exif_get_short(entry->data, order);
    const ExifRational value = exif_get_rational(entry->data, order);
    return value.denominator == 0 ? 0 : static_cast<double>(value.numerator) / value.denominator;
  };
  const double orientation = number(EXIF_TAG_ORIENTATION);
  if (orientation >= 1 && orientation <= 8) facts.orientation = static_cast<int>(orientation);
  const double unit = number(EXIF_TAG_RESOLUTION_UNIT) == 3 ? 2.54 : 1;
  const Size density{unit * number(EXIF_TAG_X_RESOLUTION), unit * number(EXIF_TAG_Y_RESOLUTION)};
  // Programs write 72 or 96 into the header where they know nothing.
  const bool unknown =
      facts.density.width <= 1 || facts.density == Size{72, 72} || facts.density == Size{96, 96};
  if (unknown && density.width > 0 && density.height > 0 && (facts.density.width <= 1 || density.width != 72))
    facts.density = density;
}

class JpegDecoder {
 public:
  JpegDecoder() {
    state_.err = jpeg_std_error(&errors_);
    errors_.error_exit = throw_jpeg_error;
    errors_.emit_message = on_jpeg_message;
    jpeg_create_decompress(&state_);
  }
  JpegDecoder(const JpegDecoder&) = delete;
  JpegDecoder& operator=(const JpegDecoder&) = delete;
  ~JpegDecoder() { jpeg_destroy_decompress(&state_); }

  JpegFacts open(std::string_view bytes) {
    jpeg_mem_src(&state_, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
    jpeg_read_header(&state_, TRUE);
    JpegFacts facts{static_cast<int>(state_.image_width), static_cast<int>(state_.image_height),
                    state_.num_components, state_.num_components == 4 && state_.saw_Adobe_marker != 0};
    if (static_cast<long>(facts.width) * facts.height > most_picture_pixels) {
      throw Failure(reason::unprintable, fmt::format("The picture has more than {} million pixels.",
                                                     most_picture_pixels / 1000000));
    }
    if (facts.components == 2 || facts.components > 4 || state_.arith_code != 0) {
      throw Failure(reason::unknown_format,
                    "Printers cannot read this kind of JPEG. Save it as an ordinary one.");
    }
    if (state_.X_density > 0 && state_.Y_density > 0) {
      // Without a unit, the numbers give only the shape of a pixel.
      const double unit = state_.density_unit == 0   ? 1.0 / state_.X_density
                          : state_.density_unit == 2 ? 2.54
                                                     : 1;
      facts.density = {unit * state_.X_density, unit * state_.Y_density};
    }
    read_exif(bytes, facts);
    return facts;
  }

  /// Asks for decoding at `eighths` eighths of the full size, and returns the resulting width and height.
  std::pair<int, int> reduce_to(unsigned eighths) {
    state_.scale_num = eighths;
    state_.scale_denom = 8;
    jpeg_calc_output_dimensions(&state_);
    return {state_.output_width, state_.output_height};
  }

  /// Calls `take(y, row)` for each row. A pixel has four bytes, which are CMYK for a CMYK file and in Cairo's
  /// order otherwise.
  template <class Take>
  void read_rows(Take take) {
    state_.out_color_space = state_.num_components == 4 ? JCS_CMYK : JCS_EXT_BGRA;
    jpeg_start_decompress(&state_);
    std::vector<unsigned char> row(std::size_t{4} * state_.output_width);
    for (unsigned char* rows = row.data(); state_.output_scanline < state_.output_height;) {
      const auto y = state_.output_scanline;
      jpeg_read_scanlines(&state_, &rows, 1);
      take(y, std::span(row));
    }
  }

 private:
  jpeg_error_mgr errors_{};
  jpeg_decompress_struct state_{};
};

void cmyk_to_bgra(std::span<unsigned char> row, bool inverted) {
  for (std::size_t i = 0; i < row.size(); i += 4) {
    const auto light = [&](std::size_t part) { return inverted ? row[i + part] : 255 - row[i + part]; };
    const auto mixed = [&](std::size_t part) {
      return static_cast<unsigned char>(light(part) * light(3) / 255);
    };
    const std::array<unsigned char, 4> pixel{mixed(2), mixed(1), mixed(0), 255};
    std::copy(pixel.begin(), pixel.end(), &row[i]);
  }
}

}  // namespace

Size JpegFacts::upright_size() const {
  const Size stored{static_cast<double>(width), static_cast<double>(height)};
  return orientation >= 5 ? stored.turned() : stored;
}

Matrix upright_matrix(int orientation) {
  constexpr std::array quarters{0, 0, 2, 2, 3, 1, 1, 3};
  const bool mirrored = orientation == 2 || orientation == 4 || orientation == 5 || orientation == 7;
  return (mirrored ? Matrix{-1, 0, 0, 1, 1, 0} : Matrix{})
      .then(Matrix::turn(quarters.at(orientation - 1), {1, 1}));
}

JpegFacts examine_jpeg(std::string_view bytes) {
  JpegDecoder decoder;
  const JpegFacts facts = decoder.open(bytes);
  decoder.reduce_to(1);
  decoder.read_rows([](unsigned /*y*/, std::span<unsigned char> /*row*/) {});
  return facts;
}

Surface decode_jpeg(std::string_view bytes, JpegFacts& facts, std::optional<Size> room) {
  JpegDecoder decoder;
  facts = decoder.open(bytes);
  const Size full = facts.upright_size();
  const double scale = room ? std::min(room->width / full.width, room->height / full.height) : 1;
  const auto [width, height] =
      decoder.reduce_to(static_cast<unsigned>(std::clamp(std::ceil(8 * scale), 1.0, 8.0)));
  Surface surface(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height));
  unsigned char* pixels = cairo_image_surface_get_data(surface.get());
  if (pixels == nullptr)
    throw Failure(reason::unprintable, "The picture is too large: a side has at most 32,767 pixels.");
  const std::size_t stride = cairo_image_surface_get_stride(surface.get());
  decoder.read_rows([&](unsigned y, std::span<unsigned char> row) {
    if (facts.components == 4) cmyk_to_bgra(row, facts.inverted);
    std::copy(row.begin(), row.end(), pixels + y * stride);
  });
  cairo_surface_mark_dirty(surface.get());
  return surface;
}

}  // namespace quire
