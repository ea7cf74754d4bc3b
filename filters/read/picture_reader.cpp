#include <fmt/core.h>
#include <algorithm>
#include <sstream>
#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "filters/io/conversation.hpp"
#include "filters/io/mapped_file.hpp"
#include "filters/pdf/syntax.hpp"
#include "filters/read/reader.hpp"
#include "overlay/draw/jpeg.hpp"
#include "overlay/draw/png.hpp"

namespace quire {
namespace {

/// A picture that states no resolution is taken to have this many dots per inch.
constexpr double screen_density = 96;
constexpr double least_density = 10;
constexpr double most_density = 20000;

/// How a picture's pixels are stored.
struct PictureFormat {
  int width = 0;
  int height = 0;
  int components = 3;
  int bits = 8;
  int orientation = 1;
  Size density;

  [[nodiscard]] std::string description() const {
    return fmt::format("/Width {}/Height {}/BitsPerComponent {}/ColorSpace/Device{}", width, height, bits,
                       components == 1   ? "Gray"
                       : components == 3 ? "RGB"
                                         : "CMYK");
  }

  /// A density that no picture has, such as 1 by 2, gives only the shape of the pixels.
  [[nodiscard]] Size upright_size() const {
    const double ratio = density.width > 0 ? density.height / density.width : 0;
    const double shape = ratio >= 0.1 && ratio <= 10 ? ratio : 1;
    const double across =
        density.width >= least_density && density.width <= most_density ? density.width : screen_density;
    const Size size{width * points_per_inch / across, height * points_per_inch / (across * shape)};
    return orientation >= 5 ? size.turned() : size;
  }
};

Page page_of_picture(const PictureFormat& format, std::function<PdfImage()> load) {
  const Size size = format.upright_size();
  const Matrix place = upright_matrix(format.orientation).then(Matrix::scale(size.width, size.height));
  // The picture is kept for as long as its page, so that copies share it and a writer stores it once.
  const auto shared = std::make_shared<std::shared_ptr<const PdfImage>>();
  return {.size = size,
          .layers =
              [load = std::move(load), shared, place, size] {
                if (!*shared) *shared = std::make_shared<const PdfImage>(load());
                return std::vector{Layer{*shared, place, Rect::of(size)}};
              },
          .scale_to_fit = true};
}

/// The JPEG goes to the printer as it is, so it loses no quality.
Page page_of_jpeg(std::string_view bytes) {
  const JpegFacts facts = examine_jpeg(bytes);
  const PictureFormat format{facts.width, facts.height,      facts.components,
                             8,           facts.orientation, facts.density};
  const std::string description =
      format.description() + "/Filter/DCTDecode" + (facts.inverted ? "/Decode[1 0 1 0 1 0 1 0]" : "");
  return page_of_picture(format, [image = PdfImage{description, std::string(bytes)}] { return image; });
}

Page page_of_png(std::string_view bytes) {
  const FlatPng png = flatten_png(bytes);
  const PictureFormat format{png.width, png.height, png.gray ? 1 : 3, 8, 1, png_density(bytes)};
  return page_of_picture(format, [image = PdfImage{format.description() + "/Filter/FlateDecode",
                                                   deflate_bytes(png.pixels)}] { return image; });
}

/// The pages that quire-pictures decodes.
class DecodedPages {
 public:
  DecodedPages(const Descriptor& file, const ReadContext& context)
      : context_(context),
        decoder_("quire-pictures", "The picture's decoder", {}, file.get(), {pixels_->get()}) {}

  std::optional<Page> next() {
    while (!decoder_.has_line()) {
      context_.waiter.await(decoder_.fd());
      decoder_.receive(context_.ticket.limits.page_time);
    }
    const std::string answer = decoder_.take_line().value_or("");
    std::string_view line = answer;
    if (take_prefix(line, "error ")) throw Failure(decode_problem(line));
    if (!take_prefix(line, "page ")) return std::nullopt;
    PictureFormat format;
    std::size_t length = 0;
    std::istringstream(std::string(line)) >> format.width >> format.height >> format.components >>
        format.bits >> format.orientation >> length >> format.density.width >> format.density.height;
    return page_of_picture(
        format, [file = pixels_, format, length, offset = std::exchange(offset_, offset_ + length)] {
          PdfImage image{format.description() + "/Filter/FlateDecode", std::string(length, '\0')};
          read_at(file->get(), offset, image.data);
          return image;
        });
  }

 private:
  ReadContext context_;
  std::shared_ptr<const Descriptor> pixels_ = std::make_shared<const Descriptor>(make_scratch_file());
  Conversation decoder_;
  std::uint64_t offset_ = 0;
};

}  // namespace

Reader read_picture(Input input, const ReadContext& context) {
  if (input.format() != DocumentFormat::jpeg && input.format() != DocumentFormat::png)
    return [pages = std::make_shared<DecodedPages>(input.take_file(), context)] { return pages->next(); };
  const MappedFile file(input.take_file());
  const auto bytes = file.bytes().substr(input.offset());
  std::optional page = input.format() == DocumentFormat::jpeg ? page_of_jpeg(bytes) : page_of_png(bytes);
  return [page = std::move(page)]() mutable { return std::exchange(page, std::nullopt); };
}

}  // namespace quire
