#include <fmt/core.h>
#include <tiffio.h>
#include <algorithm>
#include <array>
#include <cstdarg>
#include <cstdio>
#include <memory>
#include <string>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "filters/pictures/bitmap.hpp"

namespace quire {
namespace {

/// libtiff reads through these callbacks, and reports errors to the same object.
struct TiffSource {
  std::string_view bytes;
  std::uint64_t at = 0;
  std::string error;

  static TiffSource& of(thandle_t handle) { return *static_cast<TiffSource*>(handle); }

  static tmsize_t read(thandle_t handle, void* into, tmsize_t count) {
    TiffSource& self = of(handle);
    const std::size_t copied =
        self.at < self.bytes.size() ? self.bytes.copy(static_cast<char*>(into), count, self.at) : 0;
    self.at += copied;
    return static_cast<tmsize_t>(copied);
  }

  static toff_t seek(thandle_t handle, toff_t offset, int from) {
    TiffSource& self = of(handle);
    return self.at = offset + (from == SEEK_CUR ? self.at : from == SEEK_END ? self.bytes.size() : 0);
  }

  [[gnu::format(printf, 4, 0)]] static int note_error(TIFF* /*file*/, void* handle, const char* /*module*/,
                                                      const char* format, va_list values) {
    std::array<char, 200> text{};
    std::vsnprintf(text.data(), text.size(), format, values);
    if (of(handle).error.empty()) of(handle).error = clean_text(text.data());
    return 1;
  }

  [[noreturn]] void fail() const {
    throw Failure(reason::broken_document,
                  fmt::format("The TIFF picture is damaged, or of a kind that cannot be read: {}.",
                              error.empty() ? "it is cut short" : error));
  }
};

template <class Value>
Value tiff_field(TIFF* file, std::uint32_t tag) {
  Value value{};
  TIFFGetFieldDefaulted(file, tag, &value);
  return value;
}

/// libtiff makes up the strips or tiles that a file does not list, and would fill them from its header.
bool lists_all_pixels(TIFF* file) {
  const std::uint32_t parts = TIFFIsTiled(file) != 0 ? TIFFNumberOfTiles(file) : TIFFNumberOfStrips(file);
  for (std::uint32_t part = 0; part < parts; ++part) {
    if (TIFFGetStrileOffset(file, part) == 0) return false;
  }
  return true;
}

/// A fax stays at one bit to the pixel, which is a twenty-fourth of the data.
bool read_bilevel(TIFF* file, Bitmap& page) {
  page.components = page.bits = 1;
  const std::size_t row_bytes = (static_cast<std::size_t>(page.width) + 7) / 8;
  if (TIFFScanlineSize64(file) != row_bytes) return false;
  page.pixels.resize(row_bytes * page.height);
  for (int y = 0; y < page.height; ++y) {
    if (TIFFReadScanline(file, &page.pixels[row_bytes * y], y) < 0) return false;
  }
  if (tiff_field<std::uint16_t>(file, TIFFTAG_PHOTOMETRIC) != PHOTOMETRIC_MINISWHITE) return true;
  for (std::uint8_t& byte : page.pixels) byte = static_cast<std::uint8_t>(~byte);
  return true;
}

bool read_tones(TIFF* file, Bitmap& page, bool gray) {
  std::vector<std::uint32_t> colors(static_cast<std::size_t>(page.width) * page.height);
  // Asking for the file's own orientation leaves the pixels as they are stored.
  if (TIFFReadRGBAImageOriented(file, page.width, page.height, colors.data(), page.orientation, 1) == 0)
    return false;
  page.components = gray ? 1 : 3;
  page.pixels.reserve(colors.size() * page.components);
  for (const std::uint32_t color : colors) {
    const std::array<std::uint8_t, 4> pixel{
        static_cast<std::uint8_t>(color), static_cast<std::uint8_t>(color >> 8),
        static_cast<std::uint8_t>(color >> 16), static_cast<std::uint8_t>(color >> 24)};
    page.add_rgba_row(pixel, true);
  }
  return true;
}

}  // namespace

void decode_tiff(std::string_view bytes, const TakeBitmap& take) {
  TiffSource source{bytes};
  const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(TIFFOpenOptionsAlloc(),
                                                                                 TIFFOpenOptionsFree);
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), TiffSource::note_error, &source);
  TIFFOpenOptionsSetWarningHandlerExtR(
      options.get(), [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
  const std::unique_ptr<TIFF, decltype(&TIFFClose)> opened(
      TIFFClientOpenExt(
          "picture", "rm", &source, TiffSource::read,
          [](thandle_t, void*, tmsize_t) -> tmsize_t { return -1; }, TiffSource::seek,
          [](thandle_t) { return 0; },
          [](thandle_t handle) -> toff_t { return TiffSource::of(handle).bytes.size(); }, nullptr, nullptr,
          options.get()),
      TIFFClose);
  TIFF* file = opened.get();
  if (file == nullptr) source.fail();
  for (bool first = true;; first = false) {
    // Thumbnails and masks are not pages.
    if (first || (tiff_field<std::uint32_t>(file, TIFFTAG_SUBFILETYPE) &
                  (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0) {
      Bitmap page = Bitmap::of_size(tiff_field<std::uint32_t>(file, TIFFTAG_IMAGEWIDTH),
                                    tiff_field<std::uint32_t>(file, TIFFTAG_IMAGELENGTH));
      const double unit =
          tiff_field<std::uint16_t>(file, TIFFTAG_RESOLUTIONUNIT) == RESUNIT_CENTIMETER ? 2.54 : 1;
      page.density = {unit * tiff_field<float>(file, TIFFTAG_XRESOLUTION),
                      unit * tiff_field<float>(file, TIFFTAG_YRESOLUTION)};
      page.orientation = std::clamp<int>(tiff_field<std::uint16_t>(file, TIFFTAG_ORIENTATION), 1, 8);
      const bool gray = tiff_field<std::uint16_t>(file, TIFFTAG_PHOTOMETRIC) <= PHOTOMETRIC_MINISBLACK;
      const bool bilevel = gray && tiff_field<std::uint16_t>(file, TIFFTAG_BITSPERSAMPLE) == 1 &&
                           tiff_field<std::uint16_t>(file, TIFFTAG_SAMPLESPERPIXEL) == 1 &&
                           TIFFIsTiled(file) == 0;
      if (!lists_all_pixels(file) || !(bilevel ? read_bilevel(file, page) : read_tones(file, page, gray)))
        source.fail();
      take(page);
    }
    if (TIFFLastDirectory(file) != 0) return;
    if (TIFFReadDirectory(file) == 0) source.fail();
  }
}

}  // namespace quire
