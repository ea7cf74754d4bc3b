#include "filters/flatten/placeholders.hpp"

#include <fmt/core.h>
#include <qpdf/Buffer.hh>
#include <qpdf/Pl_Flate.hh>
#include <qpdf/Pl_String.hh>
#include "core/system/files.hpp"
#include "filters/flatten/jpeg_coding.hpp"
#include "filters/flatten/page_reader.hpp"
#include "filters/io/escape.hpp"
#include "filters/pcl_xl/pictures.hpp"
#include "filters/pdf_objects/entry.hpp"

namespace quire {
namespace {

std::string deflated(const std::string& bytes) {
  std::string result;
  Pl_String sink("picture", nullptr, result);
  Pl_Flate::setCompressionLevel(1);
  Pl_Flate deflater("picture", &sink, Pl_Flate::a_deflate);
  deflater.write(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
  deflater.finish();
  return result;
}

/// About how long the bytes are in LZW, which is the best that PostScript of level 2 has without loss.
std::size_t size_in_lzw(std::string_view bytes) {
  constexpr std::uint16_t first_code = 258;
  constexpr std::uint16_t codes = 4096;
  std::vector<std::uint16_t> longer(std::size_t{codes} * 256);
  std::vector<std::size_t> defined;
  std::size_t written = 0;
  std::size_t code = 0;
  for (const unsigned char byte : bytes) {
    const std::size_t entry = code * 256 + byte;
    if (code = longer[entry]; code != 0) continue;
    code = byte;
    ++written;
    longer[entry] = static_cast<std::uint16_t>(first_code + defined.size());
    defined.push_back(entry);
    if (first_code + defined.size() < codes) continue;
    for (const std::size_t each : std::exchange(defined, {})) longer[each] = 0;
  }
  return written * 11 / 8;
}

QPDFObjectHandle image_dictionary(int width, int height, int bits, const std::string& space) {
  return QPDFObjectHandle::parse(
      fmt::format("<</Type/XObject/Subtype/Image/Width {}/Height {}/BitsPerComponent {}/ColorSpace{}>>",
                  width, height, bits, space));
}

QPDFObjectHandle lossless_image(QPDF& document, const Pixels& pixels, const PackedPixels& packed) {
  std::string space = pixels.channels == 1 ? "/DeviceGray" : "/DeviceRGB";
  if (!packed.palette.empty())
    space = fmt::format("[/Indexed{} {} {}]", space, (1 << packed.bits) - 1,
                        QPDFObjectHandle::newString(packed.palette).unparseBinary());
  QPDFObjectHandle image = QPDFObjectHandle::newStream(&document);
  image.replaceDict(image_dictionary(pixels.width, pixels.height, packed.bits, space));
  image.replaceStreamData(deflated(packed.rows), QPDFObjectHandle::newName("/FlateDecode"),
                          QPDFObjectHandle::newNull());
  return image;
}

}  // namespace

std::shared_ptr<const CodedPicture> Placeholders::stored(CodedPicture picture) {
  if (!coded_) coded_ = make_scratch_file();
  const std::string data = picture.data();
  picture.data = [fd = coded_.get(), offset = file_size(coded_.get()), size = data.size()] {
    std::string bytes(size, '\0');
    read_at(fd, offset, bytes);
    return bytes;
  };
  write_all(coded_.get(), data);
  return std::make_shared<const CodedPicture>(std::move(picture));
}

Placeholders::Rendered Placeholders::code(Pixels pixels, bool photographic) {
  constexpr std::size_t worth_a_loss = 40'000;
  pixels = without_unused_color(std::move(pixels));
  const auto smaller_jpeg = [&](int bits, std::size_t lossless) -> std::optional<CodedPicture> {
    if (!photographic || bits < 8 || lossless < worth_a_loss) return std::nullopt;
    CodedPicture jpeg = code_as_jpeg(pixels);
    const std::string data = jpeg.data();
    return data.size() + worth_a_loss < lossless && !holds_escape(data) ? std::optional(std::move(jpeg))
                                                                        : std::nullopt;
  };
  if (output_.language == Language::pcl_xl) {
    const CodedPicture lossless = code_for_pcl_xl(pixels);
    return stored(smaller_jpeg(lossless.bits, lossless.data().size()).value_or(lossless));
  }
  const PackedPixels packed = pack_pixels(pixels);
  if (auto jpeg = smaller_jpeg(packed.bits, size_in_lzw(packed.rows))) return stored(std::move(*jpeg));
  return lossless_image(document_, pixels, packed);
}

Matrix Placeholders::to_dots(double page_height) const {
  // PostScript has no dots of its own, so a stencil keeps the units that it came in.
  if (output_.language != Language::pcl_xl)
    return Matrix::flip(page_height).then(Matrix::scale(stencil_units_per_point, stencil_units_per_point));
  return Matrix::flip(page_height)
      .then(Matrix::scale(output_.resolution.across / points_per_inch,
                          output_.resolution.down / points_per_inch));
}

QPDFObjectHandle Placeholders::form_for(Splice splice, const Matrix& unit_to_form, const Matrix& place) {
  QPDFObjectHandle image = QPDFObjectHandle::newStream(&document_, splices_.add(std::move(splice)));
  image.replaceDict(image_dictionary(Splices::placeholder_bytes * 8, 1, 1, "/DeviceGray"));
  // Ghostscript would turn the page's coordinates for a PCL XL image that is not upright.
  Matrix turn;
  if (output_.language == Language::pcl_xl) {
    const auto sign = [](double value) { return value > 0 ? 1.0 : value < 0 ? -1.0 : 0.0; };
    turn = {sign(place.a), sign(place.c), sign(place.b), sign(place.d), 0, 0};
    turn.e = turn.a + turn.c < 0 ? 1 : 0;
    turn.f = turn.b + turn.d < 0 ? 1 : 0;
  }
  const Matrix all = turn.then(unit_to_form);
  return make_form(
      document_,
      fmt::format("{:f} {:f} {:f} {:f} {:f} {:f} cm /Q0 Do", all.a, all.b, all.c, all.d, all.e, all.f),
      {image});
}

QPDFObjectHandle Placeholders::picture(const Rendered& picture, const Matrix& place, double page_height,
                                       bool upside_down) {
  const auto* coded = std::get_if<std::shared_ptr<const CodedPicture>>(&picture);
  if (coded == nullptr) return make_form(document_, "/Q0 Do", {std::get<QPDFObjectHandle>(picture)});
  return form_for({*coded, (upside_down ? Matrix{} : Matrix::flip(1)).then(place).then(to_dots(page_height))},
                  {}, place);
}

QPDFObjectHandle Placeholders::stencils(const QPDFObjectHandle& form, const Matrix& place,
                                        double page_height) {
  const Matrix form_to_dots = place.then(to_dots(page_height));
  const auto [a, b, c, d, e, f] = form_to_dots;
  auto& placed = stencils_[{form.getObjGen(), {a, b, c, d, e, f}}];
  if (!placed) {
    const auto data = entry_of(form, stencils_key).getStreamData();
    placed = std::make_shared<const Stencils>(transformed(
        restore_stencils({reinterpret_cast<const char*>(data->getBuffer()), data->getSize()}),
        Matrix::scale(1 / stencil_units_per_point, 1 / stencil_units_per_point).then(form_to_dots)));
  }
  const auto box = entry_of(form, "/BBox").getArrayAsRectangle();
  const Matrix unit_to_form = Matrix::scale(box.urx, box.ury);
  return form_for({placed, Matrix::flip(1).then(unit_to_form).then(form_to_dots)}, unit_to_form, place);
}

}  // namespace quire
