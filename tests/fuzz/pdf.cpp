// These targets fuzz the parts of a PDF that Quire parses itself, without qpdf.

#include <qpdf/QPDF.hh>

#include "filters/optimize/content/rewrite.hpp"
#include "filters/pdf/field_appearance.hpp"
#include "filters/pdf/used_resources.hpp"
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

}  // namespace

FuzzTargets pdf_targets() {
  return {{"content", fuzz_content}, {"names", fuzz_names}, {"annotation", fuzz_annotation}};
}

}  // namespace quire
