// The formats that phones and browsers save.

#include <fmt/core.h>
#include <libexif/exif-data.h>
#include <libheif/heif.h>
#include <webp/demux.h>
#include <algorithm>
#include <memory>
#include <string>
#include <utility>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "filters/pictures/bitmap.hpp"

namespace quire {
namespace {

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

void check_heif(const heif_error& error) {
  if (error.code != heif_error_Ok) {
    throw Failure(reason::broken_document,
                  fmt::format("The HEIC picture is damaged, or of a kind that cannot be read: {}.",
                              clean_text(error.message, 150)));
  }
}

int webp_orientation(const WebPDemuxer* file) {
  WebPChunkIterator chunk;
  if (WebPDemuxGetChunk(file, "EXIF", 1, &chunk) == 0) return 1;
  const std::string_view prefix("Exif\0\0", 6);
  std::string bytes(reinterpret_cast<const char*>(chunk.chunk.bytes),
                    std::min<std::size_t>(chunk.chunk.size, 65000));
  if (!bytes.starts_with(prefix)) bytes.insert(0, prefix);
  const Owned<ExifData> exif(exif_data_new_from_data(reinterpret_cast<const unsigned char*>(bytes.data()),
                                                     static_cast<unsigned>(bytes.size())),
                             exif_data_unref);
  const ExifEntry* entry =
      exif ? exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : nullptr;
  if (entry == nullptr || entry->size < 2) return 1;
  return std::clamp<int>(exif_get_short(entry->data, exif_data_get_byte_order(exif.get())), 1, 8);
}

}  // namespace

void decode_webp(std::string_view bytes, const TakeBitmap& take) {
  const auto damaged = [] {
    return Failure(reason::broken_document, "The WebP picture is damaged or cut short.");
  };
  const WebPData data{reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
  int width = 0;
  int height = 0;
  if (WebPGetInfo(data.bytes, data.size, &width, &height) == 0) throw damaged();
  Bitmap picture = Bitmap::of_size(width, height);
  // This decoder reads still pictures too. Of an animation, the first frame prints.
  const Owned<WebPAnimDecoder> decoder(WebPAnimDecoderNew(&data, nullptr), WebPAnimDecoderDelete);
  WebPAnimInfo canvas{};
  std::uint8_t* pixels = nullptr;
  int time = 0;
  if (!decoder || WebPAnimDecoderGetInfo(decoder.get(), &canvas) == 0 ||
      std::cmp_not_equal(canvas.canvas_width, width) || std::cmp_not_equal(canvas.canvas_height, height) ||
      WebPAnimDecoderGetNext(decoder.get(), &pixels, &time) == 0)
    throw damaged();
  picture.add_rgba_row({pixels, std::size_t{4} * width * height}, false);
  picture.orientation = webp_orientation(WebPAnimDecoderGetDemuxer(decoder.get()));
  take(picture);
}

void decode_heif(std::string_view bytes, const TakeBitmap& take) {
  const Owned<heif_context> file(heif_context_alloc(), heif_context_free);
  check_heif(heif_context_read_from_memory_without_copy(file.get(), bytes.data(), bytes.size(), nullptr));
  heif_image_handle* primary = nullptr;
  check_heif(heif_context_get_primary_image_handle(file.get(), &primary));
  const std::unique_ptr<const heif_image_handle, decltype(&heif_image_handle_release)> handle(
      primary, heif_image_handle_release);
  std::ignore = Bitmap::of_size(heif_image_handle_get_width(primary), heif_image_handle_get_height(primary));
  // libheif turns and crops the picture as the file says.
  heif_image* decoded = nullptr;
  check_heif(
      heif_decode_image(primary, &decoded, heif_colorspace_RGB, heif_chroma_interleaved_RGBA, nullptr));
  const std::unique_ptr<const heif_image, decltype(&heif_image_release)> image(decoded, heif_image_release);
  Bitmap picture = Bitmap::of_size(heif_image_get_width(decoded, heif_channel_interleaved),
                                   heif_image_get_height(decoded, heif_channel_interleaved));
  int stride = 0;
  const std::uint8_t* pixels = heif_image_get_plane_readonly(decoded, heif_channel_interleaved, &stride);
  for (std::ptrdiff_t y = 0; y < picture.height; ++y)
    picture.add_rgba_row({pixels + y * stride, std::size_t{4} * picture.width},
                         heif_image_handle_is_premultiplied_alpha(primary) != 0);
  take(picture);
}

}  // namespace quire
