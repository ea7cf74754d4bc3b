#include "filters/pdf/markup_appearance.hpp"

#include <fmt/core.h>

#include <qpdf/QPDF.hh>

#include <algorithm>
#include <cmath>

#include "filters/pdf/document.hpp"
#include "filters/pdf/style_entries.hpp"
#include "filters/pdf/syntax.hpp"

namespace quire {
namespace {

std::string path_through(const std::vector<double>& points) {
  std::string path;
  for (std::size_t i = 0; i + 1 < points.size(); i += 2) {
    path += fmt::format("{} {} {} ", pdf_number(points[i]), pdf_number(points[i + 1]), i == 0 ? "m" : "l");
  }
  return path;
}

std::string outline_of(const Rect& box) {
  return path_through({box.x, box.y, box.right(), box.y, box.right(), box.bottom(), box.x, box.bottom()}) +
         "h ";
}

std::string ellipse_in(const Rect& box) {
  constexpr int corners = 72;
  std::vector<double> points;
  for (int corner = 0; corner < corners; ++corner) {
    points.push_back(box.centre().x + box.width / 2 * std::cos(2 * M_PI * corner / corners));
    points.push_back(box.centre().y + box.height / 2 * std::sin(2 * M_PI * corner / corners));
  }
  return path_through(points) + "h ";
}

/// Writers disagree on the order of a quadrilateral's corners, so each is taken as its bounding box.
std::string text_markup(const std::string& kind, const std::vector<double>& quads) {
  std::string content;
  for (std::size_t i = 0; i + 8 <= quads.size(); i += 8) {
    const auto [left, right] = std::minmax({quads[i], quads[i + 2], quads[i + 4], quads[i + 6]});
    const auto [low, high] = std::minmax({quads[i + 1], quads[i + 3], quads[i + 5], quads[i + 7]});
    const double y = low + (high - low) * (kind == "/StrikeOut" ? 0.45 : 0.08);
    content += kind == "/Highlight" ? outline_of({left, low, right - left, high - low}) + "f "
                                    : path_through({left, y, right, y}) + "S ";
  }
  return content;
}

std::string markup_path(const std::string& kind, QPDFObjectHandle annotation, bool filled) {
  const Rect rect = pdf_rectangle(annotation.getKey("/Rect"));
  const Rect inner = rect.inset(border_width(annotation) / 2);
  const char* paint_shape = border_width(annotation) == 0 ? (filled ? "f" : "n") : (filled ? "B" : "S");
  if (kind == "/Highlight" || kind == "/Underline" || kind == "/StrikeOut" || kind == "/Squiggly") {
    return text_markup(kind, pdf_numbers(annotation.getKey("/QuadPoints")));
  }
  if (kind == "/Square") return outline_of(inner) + paint_shape;
  if (kind == "/Circle") return ellipse_in(inner) + paint_shape;
  if (kind == "/Line") return path_through(pdf_numbers(annotation.getKey("/L"))) + "S";
  if (kind == "/PolyLine") return path_through(pdf_numbers(annotation.getKey("/Vertices"))) + "S";
  if (kind == "/Polygon")
    return path_through(pdf_numbers(annotation.getKey("/Vertices"))) + "h " + paint_shape;
  if (kind == "/Text") return "0.4 G " + outline_of({rect.x + 1, rect.bottom() - 17, 16, 16}) + "B";
  std::string strokes;
  if (QPDFObjectHandle ink = annotation.getKey("/InkList"); kind == "/Ink" && ink.isArray()) {
    for (const auto& stroke : ink.getArrayAsVector())
      strokes += "1 J 1 j " + path_through(pdf_numbers(stroke)) + "S ";
  }
  return strokes;
}

}  // namespace

QPDFObjectHandle make_markup_appearance(QPDF& objects, QPDFObjectHandle annotation, const Rect& page) {
  const std::string kind =
      annotation.getKey("/Subtype").isName() ? annotation.getKey("/Subtype").getName() : "";
  const auto interior = pdf_color(pdf_numbers(annotation.getKey("/IC")));
  const std::string path = markup_path(kind, annotation, interior.has_value());
  if (path.empty()) return QPDFObjectHandle::newNull();
  const bool tinted = kind == "/Highlight" || kind == "/Text";
  const Color color =
      pdf_color(pdf_numbers(annotation.getKey("/C"))).value_or(tinted ? Color{1, 1, 0} : Color{});
  const auto parts = [](Color of) {
    return fmt::format("{} {} {}", pdf_number(of.red), pdf_number(of.green), pdf_number(of.blue));
  };
  const double opacity = annotation.getKey("/CA").isNumber() ? annotation.getKey("/CA").getNumericValue() : 1;
  QPDFObjectHandle form = objects.newStream(fmt::format("/G gs {} RG {} rg {} w {}", parts(color),
                                                        parts(interior.value_or(color)),
                                                        pdf_number(border_width(annotation)), path));
  form.getDict().replaceKey("/BBox", QPDFObjectHandle::parse(pdf_box(page)));
  form.getDict().replaceKey(
      "/Resources", QPDFObjectHandle::parse(fmt::format("<</ExtGState<</G<</CA {0}/ca {0}/BM/{1}>>>>>>",
                                                        pdf_number(opacity),
                                                        kind == "/Highlight" ? "Multiply" : "Normal")));
  return form;
}

}  // namespace quire
