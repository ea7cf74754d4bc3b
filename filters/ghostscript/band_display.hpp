#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "core/base/failure.hpp"
#include "core/system/descriptor.hpp"
#include "filters/ghostscript/instance.hpp"
#include "filters/io/sink.hpp"
#include "filters/raster/header.hpp"
#include "filters/raster/row_writer.hpp"

namespace quire {

/// Takes a page from Ghostscript's display device a band at a time, and writes it to a file as PWG raster.
/// Refusing the device a whole-page bitmap is what puts it into that mode.
class BandDisplay {
 public:
  /// `drawn` is grey or RGB. The file is in RGB whenever the output is in colour, even if the drawing is
  /// grey.
  BandDisplay(Output output, Colorants drawn);
  BandDisplay(const BandDisplay&) = delete;
  BandDisplay& operator=(const BandDisplay&) = delete;
  ~BandDisplay();

  [[nodiscard]] Ghostscript::Hooks hooks();
  /// Adds the options that select this device to `others`.
  [[nodiscard]] std::vector<std::string> options_with(const std::vector<std::string>& others) const;

  void begin(const std::string& path);
  /// Returns whether a page came out, since Ghostscript can fail without saying so.
  bool end(const std::string& messages);
  /// Whether the last page took no more bytes than one whose rows are all of one colour.
  [[nodiscard]] bool looks_blank() const;
  /// Has the second engine draw the page of a PDF into the file that `begin` has named.
  void redraw(const std::string& pdf, std::chrono::seconds limit);

 private:
  static int on_size(void* self, void* device, int width, int height, int stride, unsigned format,
                     unsigned char* pixels);
  static int on_band_height(void* self, void* device, int most);
  static int on_band_request(void* handle, void* device, void** memory, int* origin_x, int* origin_y,
                             int* stride, int* plane_stride, int* x, int* y, int* width, int* height);
  [[nodiscard]] std::size_t stride() const;
  void next_band();

  Output output_;
  bool gray_;
  RasterShape shape_;
  std::unique_ptr<display_callback_s> callbacks_;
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

}  // namespace quire
