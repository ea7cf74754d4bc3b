#include "filters/pdf/raster_image.hpp"

#include <fmt/core.h>
#define ZLIB_CONST
#include <zlib.h>

#include <vector>

#include "core/system/files.hpp"
#include "filters/io/mapped_file.hpp"
#include "filters/pdf/syntax.hpp"
#include "filters/raster/row_decoder.hpp"

namespace quire {
namespace {

class Deflater {
 public:
  explicit Deflater(Sink& sink) : sink_(sink) {
    if (deflateInit(&state_, Z_BEST_SPEED) != Z_OK) throw std::bad_alloc();
  }
  Deflater(const Deflater&) = delete;
  Deflater& operator=(const Deflater&) = delete;
  ~Deflater() { deflateEnd(&state_); }

  void write(ConstRow bytes, int flush = Z_NO_FLUSH) {
    state_.next_in = bytes.data();
    state_.avail_in = static_cast<uInt>(bytes.size());
    do {
      state_.next_out = reinterpret_cast<Bytef*>(block_.data());
      state_.avail_out = static_cast<uInt>(block_.size());
      deflate(&state_, flush);
      sink_.write_unchecked({block_.data(), block_.size() - state_.avail_out});
    } while (state_.avail_out == 0);
  }

 private:
  Sink& sink_;
  z_stream state_{};
  std::string block_ = std::string(65536, '\0');
};

}  // namespace

int write_raster_image(ObjectFile& file, const RasterPage& page) {
  const RasterShape& shape = page.header.shape;
  const auto spaces = spelled("/DeviceGray", "/DeviceRGB", "/DeviceGray/Decode[1 0]", "/DeviceCMYK");
  // Whether the stream needs wrapping is known only once all of it has been compressed.
  Descriptor scratch = make_scratch_file();
  Sink compressed(scratch.get());
  Deflater deflater(compressed);
  RowReader reader(page);
  std::vector<std::uint8_t> row(shape.row_bytes());
  for (int y = 0; y < shape.height;) {
    const auto repeated = reader.find(y);
    decode_row(repeated.encoded, shape.type, row);
    for (; y < repeated.end; ++y) deflater.write(row);
  }
  deflater.write({}, Z_FINISH);
  compressed.flush();
  const int image = file.reserve();
  const std::string entries = fmt::format(
      "/Type/XObject/Subtype/Image/Width {}/Height {}/BitsPerComponent {}/ColorSpace{}/Filter/FlateDecode",
      shape.width, shape.height, shape.type.bits, spaces.at(static_cast<std::size_t>(shape.type.colorants)));
  if (const auto clean = CleanRange::search(scratch.get(), 0, compressed.position())) {
    file.put_stream(image, entries, *clean);
  } else {
    file.put_stream(image, entries, MappedFile(std::move(scratch)).bytes());
  }
  return image;
}

}  // namespace quire
