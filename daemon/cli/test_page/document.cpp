#include "daemon/cli/test_page/document.hpp"

#include <fmt/core.h>

#include "scheduler/state/digest.hpp"

namespace quire {
namespace {

/// The middle of the page is laid out for 595 by 842 points, and scaled to the paper. The rulers are not.
constexpr std::string_view test_page_program = R"(
/mm { 72 mul 25.4 div } def
/centre { moveto dup stringwidth pop -2 div 0 rmoveto show } def
/digits { 8 string cvs } def
% A ruler runs in from the origin, with a tick for each millimetre.
/ruler {
  gsave translate rotate 0.3 setlinewidth /Helvetica 6 selectfont
  0 1 20 {
    /at exch def
    0 at mm moveto at 5 mod 0 eq { 12 } { 6 } ifelse 0 rlineto stroke
    at 5 mod 0 eq { 14 at mm 2 sub moveto at digits show } if
  } for
  grestore
} def
/edges {
  0 setgray 0.5 setlinewidth
  left 0.5 add bottom 0.5 add width left sub right sub 1 sub height top sub bottom sub 1 sub rectstroke
  0 width 4 div 0 ruler  180 width 4 div height ruler  -90 0 height 2 div ruler  90 width height 2 div ruler
} def
/colours {
  /Helvetica 10 selectfont /x 88 def
  [[(Cyan) 0 1 1] [(Magenta) 1 0 1] [(Yellow) 1 1 0] [(Red) 1 0 0] [(Green) 0 0.7 0] [(Blue) 0 0 1] [(Black) 0 0 0]]
  { aload pop setrgbcolor x 300 56 56 rectfill 0 setgray x 28 add 286 centre /x x 60 add def } forall
  0 1 9 { dup 10 div setgray 41.6 mul 88 add 240 41.6 30 rectfill } for
} def
1 1 4 {
  /number exch def
  edges
  gsave
  width 2 div height 2 div translate
  width 595 div height 842 div 2 copy gt { exch } if pop dup scale -297.5 -421 translate
  297.5 770 moveto -22 -30 rlineto 44 0 rlineto fill
  /Helvetica-Bold 12 selectfont (TOP) 297.5 724 centre
  /Helvetica-Bold 28 selectfont (Quire test page) 297.5 670 centre
  /Helvetica 14 selectfont queue 297.5 645 centre model 297.5 625 centre paper 297.5 605 centre
  /Helvetica-Bold 170 selectfont number digits 297.5 440 centre
  /Helvetica-Bold 20 selectfont
  two-sided { number 2 mod 1 eq { (Page 0: FRONT) } { (Page 0: BACK) } ifelse } { (Page 0) } ifelse
  dup 5 number digits putinterval 297.5 400 centre
  colours
  0 setgray /Helvetica 11 selectfont
  (Margins: the frame should be whole. The rulers count millimetres from each edge.) 297.5 195 centre
  (Colour: each patch should match its name, and the ten greys should differ.) 297.5 177 centre
  two-sided { (Back: page 2 should be behind page 1, with both arrows at the same edge.) }
    { (Back: this queue prints on one side.) } ifelse 297.5 159 centre
  (Order: the pile, or the folded booklet, should read 1, 2, 3, 4.) 297.5 141 centre
  grestore
  showpage
} for
)";

}  // namespace

std::string test_page_document(const std::string& queue, const Printer& printer, const Media& media,
                               bool two_sided) {
  const Size size = media.size();
  const Insets margins = media.margins.value_or(printer.margins).insets();
  // Names are written in hexadecimal, so that they stay text.
  return fmt::format(
      "%!PS\n/width {:f} def /height {:f} def /top {:f} def /right {:f} def /bottom {:f} def /left {:f} def\n"
      "/queue <{}> def /model <{}> def /paper <{}> def /two-sided {} def\n<< /PageSize [width height] >> "
      "setpagedevice{}",
      size.width, size.height, margins.top, margins.right, margins.bottom, margins.left,
      to_hex("Queue: " + queue), to_hex(printer.make_and_model),
      to_hex(fmt::format("Paper: {:g} x {:g} mm", media.width.hundredths / 100.0,
                         media.height.hundredths / 100.0)),
      two_sided, test_page_program);
}

}  // namespace quire
