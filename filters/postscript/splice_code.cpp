#include "filters/postscript/splice_code.hpp"

#include <fmt/format.h>
#include <algorithm>
#include "filters/postscript/ascii85.hpp"
#include "filters/splice/screen.hpp"

namespace quire {
namespace {

/// The screen is laid on the printer's own pixels, since one that was scaled to them would change its tone.
/// Stored code is an array of strings, which takes less of a printer's memory than a procedure.
constexpr std::string_view stencil_procedures =
    R"(/m {{moveto}} bind def /l {{lineto}} bind def /c {{curveto}} bind def
/h {{closepath}} bind def /x {{{{cvx exec}} forall}} bind def
/b {{/Place Place currentmatrix def translate newpath}} bind def /Place matrix def
/f {{Place setmatrix fill}} bind def /s {{Place setmatrix stroke}} bind def
/F {{3 1 roll b x f}} bind def /S {{3 1 roll b x s}} bind def
/Screen {{gsave 72 0 matrix defaultmatrix dtransform abs exch abs add
 dup 600 div round dup 1 lt {{pop 1}} if dup matrix scale setmatrix {} lt {{pop}} {{exch pop}} ifelse
 dup length 4 idiv exch 8 dict begin /Rows exch def /XStep exch def /YStep XStep def
 /BBox [0 0 XStep XStep] def /PatternType 1 def /PaintType 2 def /TilingType 1 def
 /PaintProc {{begin 32 XStep true [1 0 0 1 0 0] Rows end imagemask}} bind def
 currentdict end matrix makepattern grestore}} bind def
)";

std::string outlines_of(const StencilShape& shape) {
  std::string code;
  auto next = shape.coordinates.begin();
  for (std::size_t index = 0; index < shape.steps.size(); ++index) {
    const char step = shape.steps[index];
    const auto end = next + (step == 'c' ? 6 : 2);
    code += fmt::format("{}{} {}{}", step == 'm' && index > 0 ? "h " : "", fmt::join(next, end, " "), step,
                        index % 4 == 3 ? '\n' : ' ');
    next = end;
  }
  return code + "h\n";
}

/// `code` has no parentheses and no backslashes, and can be cut after any line.
std::string stored_code(const std::string& name, std::string_view code) {
  constexpr std::size_t longest_string = 60000;
  std::string text = "/" + name + " [";
  while (!code.empty()) {
    const std::size_t end = code.rfind('\n', longest_string) + 1;
    text += fmt::format("({})", code.substr(0, end));
    code.remove_prefix(end);
  }
  return text + "] def\n";
}

std::string hex_screen(const Screen& screen) {
  std::string text = "<";
  for (const unsigned char byte : screen.rows) text += fmt::format("{:02x}", byte);
  return text + ">";
}

std::string color_setting(const Stencils& mark, const Stencil& stencil, bool in_color) {
  const Color color = stencil.color;
  // A printer makes grey of black toner alone only if it is given as grey.
  const bool gray = !in_color || color.is_gray();
  const std::string levels = gray ? fmt::format("{:.3f}", color.lightness())
                                  : fmt::format("{:.3f} {:.3f} {:.3f}", color.red, color.green, color.blue);
  if (stencil.opacity >= 1) return levels + (gray ? " setgray\n" : " setrgbcolor\n");
  return fmt::format("[/Pattern /Device{}] setcolorspace {} {}\n{} Screen setcolor\n", gray ? "Gray" : "RGB",
                     levels, hex_screen(make_screen(mark, stencil, 0)),
                     hex_screen(make_screen(mark, stencil, fine_screen_resolution)));
}

/// The data is read to its end, since the decoder may stop before the end mark.
std::string jpeg_code(const CodedPicture& picture) {
  std::string decode;
  for (int channel = 0; channel < picture.channels; ++channel) decode += picture.inverted ? "1 0 " : "0 1 ";
  const char* space = picture.channels == 1 ? "Gray" : picture.channels == 3 ? "RGB" : "CMYK";
  return fmt::format(
      "systemdict begin 2 dict begin /Device{0} setcolorspace\n"
      "{{/Text currentfile /ASCII85Decode filter def /Data Text /DCTDecode filter def\n"
      "<</ImageType 1/Width {1}/Height {2}/BitsPerComponent 8/Decode[{3}]/ImageMatrix[{1} 0 0 -{2} 0 {2}]\n"
      "/DataSource Data>> image Data closefile Text status {{Text flushfile}} if}} exec{4}\nend end",
      space, picture.width, picture.height, decode, to_ascii85(picture.data()));
}

}  // namespace

PostScriptSplices::PostScriptSplices(const Splices& splices, const Output& output)
    : repeats_(splices),
      has_stencils_(std::any_of(splices.all().begin(), splices.all().end(),
                                [](const Splice& splice) {
                                  return std::holds_alternative<std::shared_ptr<const Stencils>>(
                                      splice.content);
                                })),
      color_(output.color_mode == ColorMode::color) {}

std::string PostScriptSplices::code_of(const Stencils& mark) const {
  std::string code = "1 setlinejoin [] 0 setdash\n";
  std::string setting;
  for (const Stencil& stencil : mark) {
    const bool stroked = stencil.line_width > 0;
    if (std::string next = color_setting(mark, stencil, color_); next != setting)
      code += setting = std::move(next);
    if (stroked) code += fmt::format("{:.2f} setlinewidth\n", stencil.line_width);
    for (const auto& [shape, x, y] : stencil.shapes) {
      const auto known = repeats_.shapes.find(shape);
      code += known != repeats_.shapes.end()
                  ? fmt::format("{} {} S{} {}\n", x, y, known->second, stroked ? 'S' : 'F')
                  : fmt::format("{} {} b {}{}\n", x, y, outlines_of(shape), stroked ? 's' : 'f');
    }
  }
  return code;
}

std::string PostScriptSplices::definitions() const {
  if (!has_stencils_) return "";
  std::string code = "userdict /QuireMarks 100 dict put systemdict begin userdict /QuireMarks get begin\n" +
                     fmt::format(stencil_procedures, fine_screen_resolution);
  for (const auto& [shape, number] : repeats_.shapes)
    code += stored_code(fmt::format("S{}", number), outlines_of(shape));
  for (const Stencils* mark : repeats_.marks_in_order)
    code += stored_code(fmt::format("M{}", repeats_.marks.at(mark)), code_of(*mark));
  return code + "end end\n";
}

std::string PostScriptSplices::paint(const Splice& splice) const {
  if (const auto* picture = std::get_if<std::shared_ptr<const CodedPicture>>(&splice.content))
    return jpeg_code(**picture);
  const Stencils* mark = std::get<std::shared_ptr<const Stencils>>(splice.content).get();
  const auto known = repeats_.marks.find(mark);
  const Matrix to_unit = splice.place.inverse().then(Matrix::flip(1));
  return fmt::format(
      "systemdict begin userdict /QuireMarks get begin gsave\n[{:.9f} {:.9f} {:.9f} {:.9f} {:.6f} {:.6f}] "
      "concat\n{}grestore end end",
      to_unit.a, to_unit.b, to_unit.c, to_unit.d, to_unit.e, to_unit.f,
      known != repeats_.marks.end() ? fmt::format("M{} x\n", known->second) : code_of(*mark));
}

}  // namespace quire
