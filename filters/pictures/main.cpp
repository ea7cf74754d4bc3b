// quire-compose starts this program to decode the TIFF, WebP or HEIC file on its standard input. It appends
// each page's deflated pixels to descriptor 3, and describes them in a line on its standard output.

#include <fmt/core.h>
#include <libdeflate.h>
#include <unistd.h>

#include <memory>

#include "core/policy/document_format.hpp"
#include "filters/io/filter_main.hpp"
#include "filters/io/mapped_file.hpp"
#include "filters/pictures/bitmap.hpp"

namespace quire {
namespace {

constexpr int pixels_descriptor = 3;

void send_bitmap(const Bitmap& page) {
  // The lowest level is several times as fast, and little worse on photographs.
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> deflater(
      libdeflate_alloc_compressor(page.bits == 1 ? 6 : 1), libdeflate_free_compressor);
  if (!deflater) throw std::bad_alloc();
  std::string data(libdeflate_zlib_compress_bound(deflater.get(), page.pixels.size()), '\0');
  data.resize(libdeflate_zlib_compress(deflater.get(), page.pixels.data(), page.pixels.size(), data.data(),
                                       data.size()));
  write_all(pixels_descriptor, data);
  write_all(STDOUT_FILENO,
            fmt::format("page {} {} {} {} {} {} {} {}\n", page.width, page.height, page.components, page.bits,
                        page.orientation, data.size(), page.density.width, page.density.height));
}

void decode_input() {
  const MappedFile file{Descriptor(STDIN_FILENO)};
  const Recognised found = recognise_format(file.bytes());
  const auto decode = found.format == DocumentFormat::tiff   ? decode_tiff
                      : found.format == DocumentFormat::webp ? decode_webp
                                                             : decode_heif;
  decode(file.bytes().substr(found.offset), send_bitmap);
}

}  // namespace
}  // namespace quire

int main() {
  using namespace quire;
  try {
    decode_input();
    write_all(STDOUT_FILENO, "end\n");
  } catch (const std::exception& error) {
    fmt::print("error {}\n", encode_problem(as_failure(error).problem()));
  }
}
