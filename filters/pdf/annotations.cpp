#include "filters/pdf/annotations.hpp"

#include <qpdf/QPDF.hh>
#include <qpdf/QPDFFormFieldObjectHelper.hh>

#include "filters/pdf/field_appearance.hpp"
#include "filters/pdf/markup_appearance.hpp"
#include "filters/pdf_objects/entry.hpp"

namespace quire {
namespace {

// ISO 32000-1 table 165.
constexpr long long hidden_flag = 2;
constexpr long long print_flag = 4;

bool prints(QPDFObjectHandle annotation) {
  QPDFObjectHandle flags = entry_of(annotation, "/F");
  return flags.isInteger() && (flags.getIntValue() & (hidden_flag | print_flag)) == print_flag &&
         !annotation.getKey("/Subtype").isNameAndEquals("/Popup");
}

/// /AS chooses only where there is a choice: some writers leave one beside a single appearance.
QPDFObjectHandle normal_appearance(QPDFObjectHandle annotation) {
  QPDFObjectHandle normal = entry_of(annotation.getKey("/AP"), "/N");
  if (!normal.isDictionary()) return normal;
  QPDFObjectHandle state = annotation.getKey("/AS");
  if (!state.isName()) state = QPDFFormFieldObjectHelper(annotation).getValue();
  return normal.getKey(state.isName() ? state.getName() : "/Off");
}

/// ISO 32000-1 section 12.5.5: the form's box, under its own matrix, is stretched over the rectangle.
std::optional<Matrix> appearance_matrix(QPDFObjectHandle form, const Rect& rect) {
  QPDFObjectHandle entry = form.getDict().getKey("/Matrix");
  const auto own = entry.isMatrix() ? entry.getArrayAsMatrix() : QPDFObjectHandle::Matrix(1, 0, 0, 1, 0, 0);
  const Rect box =
      Matrix{own.a, own.b, own.c, own.d, own.e, own.f}.apply(pdf_rectangle(form.getDict().getKey("/BBox")));
  if (box.empty() || rect.empty()) return std::nullopt;
  return Matrix::translate(-box.x, -box.y)
      .then({rect.width / box.width, 0, 0, rect.height / box.height, rect.x, rect.y});
}

/// Viewers forgive appearances that are not complete Form XObjects. Printers do not.
void complete_form(QPDFObjectHandle form, QPDFObjectHandle annotation, const QPDFObjectHandle& acro_form) {
  QPDFObjectHandle entries = form.getDict();
  entries.replaceKey("/Subtype", QPDFObjectHandle::newName("/Form"));
  if (annotation.hasKey("/OC")) entries.replaceKey("/OC", annotation.getKey("/OC"));
  QPDFObjectHandle defaults = entry_of(acro_form, "/DR");
  if (!entries.getKey("/Resources").isDictionary()) {
    entries.replaceKey("/Resources", defaults.isDictionary() ? defaults : QPDFObjectHandle::newDictionary());
  } else if (annotation.getKey("/Subtype").isNameAndEquals("/Widget") &&
             !entries.getKey("/Resources").hasKey("/Font")) {
    entries.getKey("/Resources").replaceKey("/Font", entry_of(defaults, "/Font"));
  }
}

}  // namespace

std::vector<Layer> annotation_layers(const std::shared_ptr<PdfDocument>& document, QPDFObjectHandle page,
                                     const Typesetter* typesetter) {
  std::vector<Layer> layers;
  QPDFObjectHandle annotations = page.getKey("/Annots");
  if (!annotations.isArray()) return layers;
  QPDFObjectHandle acro_form = document->objects().getRoot().getKey("/AcroForm");
  const bool stale_fields =
      entry_of(acro_form, "/NeedAppearances").isBool() && acro_form.getKey("/NeedAppearances").getBoolValue();
  const Rect visible = visible_box(page);
  // Drawings have y growing downwards.
  const Matrix from_drawing = Matrix::translate(visible.x, -visible.bottom()).then(Matrix::flip(0));
  Drawing typed;
  for (QPDFObjectHandle annotation : annotations.getArrayAsVector()) {
    if (!prints(annotation)) continue;
    const Rect rect = pdf_rectangle(annotation.getKey("/Rect"));
    QPDFObjectHandle form = normal_appearance(annotation);
    const bool has_appearance = entry_of(annotation.getKey("/AP"), "/N").isDictionary() || form.isStream();
    if (typesetter != nullptr && (!has_appearance || (stale_fields && is_typed_field(annotation)))) {
      if (const auto drawing = draw_field(annotation, rect.size(), *typesetter)) {
        typed.add_drawing(*drawing, Matrix::translate(rect.x - visible.x, visible.bottom() - rect.bottom()));
        continue;
      }
    }
    std::optional<Matrix> place;
    if (form.isStream()) {
      place = appearance_matrix(form, rect);
    } else if (!has_appearance) {
      form = make_markup_appearance(document->objects(), annotation, visible);
      if (form.isStream()) place = Matrix{};
    }
    if (!place) continue;
    complete_form(form, annotation, acro_form);
    layers.push_back({PdfForm{document, form.getObjectID(), form.getGeneration()}, *place, visible});
  }
  if (!typed.figures.empty())
    layers.push_back(drawn_layer(std::move(typed), visible.size()).moved(from_drawing, visible));
  return layers;
}

}  // namespace quire
