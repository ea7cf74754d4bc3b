#include "filters/flatten/graphics_state.hpp"
#include "filters/pdf_objects/entry.hpp"

#include <cmath>

namespace quire {
namespace {

void apply_settings(PaintingState& state, const QPDFObjectHandle& dictionary) {
  const TransparencySettings set(dictionary);
  state.fill.alpha = set.fill_alpha.value_or(state.fill.alpha);
  state.stroke.alpha = set.stroke_alpha.value_or(state.stroke.alpha);
  state.blends = set.blends.value_or(state.blends);
  state.masks = set.masks.value_or(state.masks);
  state.transfers = set.transfers.value_or(state.transfers);
  if (QPDFObjectHandle width = entry_of(dictionary, "/LW"); width.isNumber())
    state.line_width = width.getNumericValue();
  if (!entry_of(dictionary, "/Font").isNull()) state.text.font = QPDFObjectHandle::newNull();
}

}  // namespace

void PaintingState::transform(const Matrix& by) {
  to_page = by.then(to_page);
  square = square && keeps_axes(by);
}

double PaintingState::stroke_reach() const {
  // With the usual limit, a mitred corner reaches five widths.
  return 5 * std::abs(line_width) *
         std::max(std::hypot(to_page.a, to_page.b), std::hypot(to_page.c, to_page.d));
}

void PaintingState::follow(const ContentCommand& command, const QPDFObjectHandle& resources,
                           const std::function<bool(const QPDFObjectHandle&)>& is_hard) {
  const auto resource = [&](const char* kind, const Operand& name) {
    return entry_of(entry_of(resources, kind), name_bytes(name.text));
  };
  const auto names_hard_pattern = [&] {
    return command.shape.ends_with('/') && is_hard(resource("/Pattern", command.operands.back()));
  };
  switch (command.code) {
    case op("cm"):
      if (command.has_numbers(6))
        transform({command.number(0), command.number(1), command.number(2), command.number(3),
                   command.number(4), command.number(5)});
      break;
    case op("w"):
      if (command.has_numbers(1)) line_width = command.number(0);
      break;
    case op("gs"):
      if (command.shape == "/") apply_settings(*this, resource("/ExtGState", command.operands[0]));
      break;
    case op("Tf"):
      if (command.shape != "/n") break;
      text.font = resource("/Font", command.operands[0]);
      text.size = command.number(1);
      break;
    case op("g"):
    case op("rg"):
    case op("k"):
    case op("cs"):
      fill.hard_pattern = false;
      break;
    case op("G"):
    case op("RG"):
    case op("K"):
    case op("CS"):
      stroke.hard_pattern = false;
      break;
    case op("scn"):
      fill.hard_pattern = names_hard_pattern();
      break;
    case op("SCN"):
      stroke.hard_pattern = names_hard_pattern();
      break;
    default:
      break;
  }
}

}  // namespace quire
