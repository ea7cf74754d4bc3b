#include "daemon/ipp/description.hpp"

namespace quire {

std::string_view printer_strings() {
  return R"strings("preset-name.booklet" = "Booklet";
"preset-name.booklet._tooltip" = "Puts two pages on each side, in the order for folding the sheets in half.";
"imposition-template" = "Sheet order";
"imposition-template.none" = "As in the document";
"imposition-template.booklet" = "Booklet";
"imposition-template.signature" = "Booklet in signatures";
"imposition-template.saddle-stitch" = "Sheets folded inside one another";
"imposition-template.flat-stitch" = "Sheets folded one by one";
"imposition-template.cut-and-stack" = "Cut and stack";
"quire-binding" = "Bound edge";
"quire-binding.left" = "Left";
"quire-binding.right" = "Right";
"quire-binding.top" = "Top";
"quire-signature-sheets" = "Sheets in each signature";
"quire-back-cover" = "Keep the last page as the back cover";
"quire-gutter" = "Space between facing pages, in hundredths of a millimetre";
"quire-creep" = "Creep for each sheet, in hundredths of a millimetre";
"quire-finishing-marks" = "Fold and cut marks";
"job-state-reasons.quire-duplicate" = "It was dropped, because it repeats another job";
"mirror" = "Mirror image";
"page-border" = "Page border";
"page-set" = "Odd or even sides";
"cpi" = "Characters per inch";
"lpi" = "Lines per inch";
)strings";
}

}  // namespace quire
