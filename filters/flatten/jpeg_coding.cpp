#include "filters/flatten/jpeg_coding.hpp"

#include <csetjmp>
#include <qpdf/Buffer.hh>
#include <qpdf/Pl_DCT.hh>
#include <qpdf/Pl_String.hh>
#include <utility>
#include "filters/flatten/resources.hpp"
#include "filters/io/escape.hpp"
#include "filters/pdf_objects/entry.hpp"

namespace quire {
namespace {

std::string stored_data(QPDFObjectHandle stream) {
  const auto data = stream.getRawStreamData();
  return {reinterpret_cast<const char*>(data->getBuffer()), data->getSize()};
}

/// Decodes all of a JPEG at an eighth of its size, and returns its length, or 0 if it is not a sound baseline
/// JPEG of that shape. libjpeg leaves by longjmp, so nothing here has a destructor.
std::size_t length_if_sound(std::string_view bytes, const CodedPicture& expected) {
  struct Errors : jpeg_error_mgr {
    std::jmp_buf way_out;
  } errors{};
  jpeg_decompress_struct reader{};
  reader.err = jpeg_std_error(&errors);
  errors.error_exit = [](j_common_ptr common) {
    std::longjmp(static_cast<Errors*>(common->err)->way_out, 1);
  };
  errors.emit_message = [](j_common_ptr common, int level) {
    if (level < 0) common->err->error_exit(common);
  };
  if (setjmp(errors.way_out) != 0) {
    jpeg_destroy_decompress(&reader);
    return 0;
  }
  jpeg_create_decompress(&reader);
  jpeg_mem_src(&reader, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
  jpeg_read_header(&reader, TRUE);
  if (jpeg_has_multiple_scans(&reader) != 0 || reader.arith_code != 0 || reader.jpeg_color_space == JCS_RGB ||
      reader.num_components != expected.channels || std::cmp_not_equal(reader.image_width, expected.width) ||
      std::cmp_not_equal(reader.image_height, expected.height))
    std::longjmp(errors.way_out, 1);
  reader.scale_denom = 8;
  jpeg_start_decompress(&reader);
  JSAMPARRAY row = reader.mem->alloc_sarray(reinterpret_cast<j_common_ptr>(&reader), JPOOL_IMAGE,
                                            reader.output_width * reader.output_components, 1);
  while (reader.output_scanline < reader.output_height) jpeg_read_scanlines(&reader, row, 1);
  jpeg_finish_decompress(&reader);
  const std::size_t length = bytes.size() - reader.src->bytes_in_buffer;
  jpeg_destroy_decompress(&reader);
  return length;
}

int whole_number_in(QPDFObjectHandle value) {
  return value.isInteger() && value.getIntValue() > 0 && value.getIntValue() <= 0xffff
             ? value.getIntValueAsInt()
             : 0;
}

/// 0 for a colour space whose numbers are not grey, RGB or CMYK.
int channels_of(QPDFObjectHandle space) {
  if (space.isArray() && space.getArrayNItems() == 2) {
    if (space.getArrayItem(0).isNameAndEquals("/ICCBased"))
      return whole_number_in(entry_of(space.getArrayItem(1), "/N"));
    space = space.getArrayItem(0);
  }
  const std::string name = space.isName() ? space.getName() : "";
  return name.ends_with("Gray") ? 1 : name.ends_with("RGB") ? 3 : name == "/DeviceCMYK" ? 4 : 0;
}

/// Whether /Decode inverts every channel or none, and nothing if it does anything else.
std::optional<bool> inversion_in(QPDFObjectHandle decode) {
  if (!decode.isArray()) return false;
  std::optional<bool> inverted;
  for (int index = 0; index < decode.getArrayNItems(); ++index) {
    QPDFObjectHandle end = decode.getArrayItem(index);
    if (!end.isNumber() || (end.getNumericValue() != 0 && end.getNumericValue() != 1)) return std::nullopt;
    const bool here = end.getNumericValue() != index % 2;
    if (inverted.value_or(here) != here) return std::nullopt;
    inverted = here;
  }
  return inverted;
}

struct HighQuality : Pl_DCT::CompressConfig {
  void apply(jpeg_compress_struct* writer) override {
    jpeg_set_quality(writer, 88, TRUE);
    writer->comp_info[0].h_samp_factor = writer->comp_info[0].v_samp_factor = 1;
  }
};

}  // namespace

std::optional<CodedPicture> jpeg_as_it_is(const QPDFObjectHandle& image, const Output& output) {
  QPDFObjectHandle filter = entry_of(image, "/Filter");
  if (filter.isArray() && filter.getArrayNItems() == 1) filter = filter.getArrayItem(0);
  QPDFObjectHandle parameters = entry_of(image, "/DecodeParms");
  if (parameters.isArray() && parameters.getArrayNItems() == 1) parameters = parameters.getArrayItem(0);
  const auto inverted = inversion_in(entry_of(image, "/Decode"));
  if (!filter.isNameAndEquals("/DCTDecode") || !inverted ||
      entry_of(parameters, "/ColorTransform").unparse() == "0")
    return std::nullopt;
  CodedPicture picture{.width = whole_number_in(entry_of(image, "/Width")),
                       .height = whole_number_in(entry_of(image, "/Height")),
                       .channels = channels_of(entry_of(image, "/ColorSpace")),
                       .inverted = *inverted};
  const bool pcl_xl = output.language == Language::pcl_xl;
  if (picture.channels == 2 || (picture.channels > 1 && output.color_mode == ColorMode::monochrome) ||
      (pcl_xl && (picture.channels == 4 || *inverted)))
    return std::nullopt;
  const std::string bytes = stored_data(image);
  const std::size_t length = pcl_xl && holds_escape(bytes) ? 0 : length_if_sound(bytes, picture);
  if (length == 0) return std::nullopt;
  // A PCL XL printer ends the job at a single byte after the JPEG's end.
  picture.data = [image, length] { return stored_data(image).substr(0, length); };
  return picture;
}

CodedPicture code_as_jpeg(const Pixels& pixels) {
  std::string coded;
  Pl_String sink("JPEG", nullptr, coded);
  HighQuality quality;
  Pl_DCT coder("JPEG", &sink, pixels.width, pixels.height, pixels.channels,
               pixels.channels == 1 ? JCS_GRAYSCALE : JCS_RGB, &quality);
  coder.write(reinterpret_cast<const unsigned char*>(pixels.bytes.data()), pixels.bytes.size());
  coder.finish();
  return {.width = pixels.width,
          .height = pixels.height,
          .channels = pixels.channels,
          .data = [coded = std::move(coded)] { return coded; }};
}

}  // namespace quire
