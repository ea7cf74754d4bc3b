// These targets fuzz the parts of a PDF that Quire parses itself, without qpdf.

#include <qpdf/QPDF.hh>

#include "filters/flatten/flattener.hpp"
#include "filters/optimize/content/rewrite.hpp"
#include "filters/pdf/field_appearance.hpp"
#include "filters/pdf/missing_fonts.hpp"
#include "filters/pdf_objects/gray_content.hpp"
#include "filters/pdf_objects/used_resources.hpp"
#include "tests/fuzz/harness.hpp"

namespace quire {
namespace {

void fuzz_content(std::string_view bytes) {
  struct Everything : ContentResources {
    FontFacts any_font{.identity = "font", .other_glyphs = {0.5, 0.5, {0, 0, 1, 1}}};
    const FontFacts* font(const std::string& /*name*/) override { return &any_font; }
    std::optional<XObjectFacts> x_object(const std::string& /*name*/) override { return XObjectFacts{}; }
  } resources;
  const Rewritten result = rewrite_content(bytes, resources, {slots::all, 1});
  if (result.content) require(rewrite_content(*result.content, resources, {slots::all, 1}).understood);
}

void fuzz_names(std::string_view bytes) {
  QPDF document;
  document.emptyPDF();
  const auto content = QPDFObjectHandle::newStream(&document, std::string(bytes) + " /F#31 9 Tf");
  require(used_resources(QPDFObjectHandle::parse("<</Font<</F1<<>>/F2<<>>>>>>"), content)
              .getKey("/Font")
              .hasKey("/F1"));
}

/// The input is the dictionary of a form field or a note that has no appearance stream.
void fuzz_annotation(std::string_view bytes) {
  static const Typesetter typesetter;
  QPDF document;
  document.setSuppressWarnings(true);
  document.emptyPDF();
  QPDFObjectHandle annotation;
  try {
    annotation = document.makeIndirectObject(QPDFObjectHandle::parse(&document, std::string(bytes)));
  } catch (const std::exception&) {
    return;  // qpdf itself has refused the input.
  }
  if (!annotation.isDictionary()) return;
  is_typed_field(annotation);
  draw_field(annotation, {90, 20}, typesetter);
}

/// A document whose one page shows the input through a form, with a resource of each kind under the name /A.
std::unique_ptr<QPDF> page_showing(std::string_view content) {
  auto document = std::make_unique<QPDF>();
  document->setSuppressWarnings(true);
  document->emptyPDF();
  const auto stream = [&](std::string_view data, const std::string& entries) {
    QPDFObjectHandle made = QPDFObjectHandle::newStream(document.get(), std::string(data));
    made.replaceDict(QPDFObjectHandle::parse(document.get(), entries));
    return made.unparse();
  };
  const std::string image =
      stream("ab", "<</Subtype/Image/Width 2/Height 1/BitsPerComponent 8/ColorSpace/DeviceGray>>");
  const std::string form = stream(
      content,
      "<</Subtype/Form/BBox[0 0 99 99]/Resources<</XObject<</A " + image +
          ">>/ExtGState<</A<</ca 0.5>>>>/Pattern<</A<</PatternType "
          "2/Shading<<>>>>>>/Font<</A<</Subtype/Type1>>"
          "/C<</Subtype/Type0/Encoding/90ms-RKSJ-H/DescendantFonts[<</Subtype/CIDFontType0/BaseFont/Mincho"
          "/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)>>>>]>>>>>>>>");
  const std::string page = "<</Type/Page/MediaBox[0 0 99 99]/Resources<</XObject<</X " + form +
                           ">>>>/Contents " + stream("/X Do", "<<>>") + ">>";
  document->addPage(document->makeIndirectObject(QPDFObjectHandle::parse(document.get(), page)), false);
  return document;
}

QPDFObjectHandle form_in(QPDF& document) {
  QPDFObjectHandle page = document.getAllPages().at(0);
  return page.getKey("/Resources").getKey("/XObject").getKey("/X");
}

void fuzz_flattening(std::string_view bytes) {
  const auto document = page_showing(bytes);
  is_plainly_gray(form_in(*document));
  const Output output{.language = bytes.size() % 2 == 0 ? Language::pcl_xl : Language::postscript,
                      .resolution = 72};
  Flattener flattener(*document, output, {false});
  const auto renderings = flattener.renderings();
  for (std::size_t index = 0; index < renderings.size(); ++index) {
    require(renderings[index].width <= 100 && renderings[index].height <= 100);
    flattener.take_rendering(
        index, std::string(std::size_t{3} * renderings[index].width * renderings[index].height, 'x'));
  }
}

void fuzz_missing_font(std::string_view bytes) {
  const auto document = page_showing(bytes);
  MissingFonts(*document).supply(
      form_in(*document).getDict().getKey("/Resources").getKey("/Font").getKey("/C"));
}

}  // namespace

FuzzTargets pdf_targets() {
  return {{"content", fuzz_content},
          {"names", fuzz_names},
          {"annotation", fuzz_annotation},
          {"flattening", fuzz_flattening},
          {"missing-font", fuzz_missing_font}};
}

}  // namespace quire
