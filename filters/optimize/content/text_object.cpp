#include "filters/optimize/content/text_object.hpp"

#include <algorithm>
#include <cmath>

namespace quire {
namespace {

std::string negated(std::string_view number) {
  if (number.starts_with('-')) return std::string(number.substr(1));
  if (number.find_first_not_of("+0.") == std::string_view::npos) return "0";
  return '-' + std::string(number.substr(number.starts_with('+') ? 1 : 0));
}

bool is_well_formed_show(const ContentCommand& command) {
  const std::string& shape = command.shape;
  if (command.code != op("TJ")) return shape == (command.code == op("\"") ? "nns" : "s");
  return shape.starts_with('[') && shape.ends_with(']') &&
         shape.find_first_not_of("ns", 1) == shape.size() - 1;
}

}  // namespace

TextObject::TextObject(ContentDrawing& drawing, StateTracker& state)
    : drawing_(drawing),
      state_(state),
      scope_(state.now().scope),
      begin_(state.step("BT", bit(Slot::render_mode))) {
  check_clipping();
}

/// Text that may add to the clip changes the state at ET.
void TextObject::check_clipping() {
  if (state_.number(Slot::render_mode) < 4) return;
  state_.clip({});
  barrier_ = pinned_ = true;
}

void TextObject::move_line(std::string_view x, std::string_view y) {
  line_.move(x, y);
  if (!moves_.empty()) moves_ += '\n';
  moves_.append(x).append(" ").append(y).append(" Td");
  least_pen_ = most_pen_ = 0;
}

void TextObject::next_line() {
  if (std::isnan(state_.number(Slot::leading))) barrier_ = true;
  move_line("0", negated(state_.now().leading));
}

void TextObject::position(const ContentCommand& command) {
  const auto& operands = command.operands;
  const std::size_t count = command.code == op("Tm") ? 6 : command.code == op("T*") ? 0 : 2;
  if (!command.has_numbers(count)) throw UnclearContent("a malformed text position");
  Step step = state_.step(command.text, count == 0 ? bit(Slot::leading) : 0);
  if (count == 0) {
    next_line();
  } else if (count == 2) {
    move_line(operands[0].text, operands[1].text);
    if (command.code == op("TD"))
      step.sets = state_.set_leading(negated(operands[1].text), -command.number(1));
  } else {
    const Matrix matrix{command.number(0), command.number(1), command.number(2),
                        command.number(3), command.number(4), command.number(5)};
    // Ghostscript ignores or repairs such a matrix.
    if (least_stretch(matrix) == 0) barrier_ = true;
    line_ = LinePosition(matrix, command.text, operands[4].text, operands[5].text);
    moves_ = command.text;
    least_pen_ = most_pen_ = 0;
  }
  steps_.push_back(std::move(step));
}

/// Moves the pen over the glyphs, and returns their ink in user space.
Bounds TextObject::advance(const ContentCommand& command) {
  const FontFacts* font = state_.now().font;
  if (font == nullptr) {
    least_pen_ = most_pen_ = unknown_number;
    return Bounds::everywhere();
  }
  const double size = state_.number(Slot::font);
  const double scaling = state_.number(Slot::scaling) / 100;
  const Matrix glyph_to_line{size * scaling, 0, 0, size, 0, state_.number(Slot::rise)};
  const auto move_pen = [&](double one, double other) {
    least_pen_ += std::min(one * scaling, other * scaling);
    most_pen_ += std::max(one * scaling, other * scaling);
  };
  Bounds ink;
  for (const Operand& operand : command.operands) {
    if (operand.kind == Operand::Kind::number)
      move_pen(-operand.number * size / 1000, -operand.number * size / 1000);
    if (operand.kind != Operand::Kind::string) continue;
    const std::string bytes = string_bytes(operand.text);
    if (bytes.size() % font->code_bytes != 0) least_pen_ = most_pen_ = unknown_number;
    for (std::size_t at = 0; at < bytes.size(); at += font->code_bytes) {
      unsigned code = 0;
      for (const char byte : bytes.substr(at, font->code_bytes))
        code = code << 8 | static_cast<unsigned char>(byte);
      const auto found = font->glyphs.find(code);
      const GlyphExtent& glyph = found == font->glyphs.end() ? font->other_glyphs : found->second;
      if (const Bounds box = glyph.ink.mapped(glyph_to_line); !box.empty())
        ink.add(Bounds::between({box.left + least_pen_, box.bottom}, {box.right + most_pen_, box.top}));
      const double spacing = state_.number(Slot::char_spacing);
      move_pen(glyph.least_advance * size + spacing, glyph.most_advance * size + spacing);
      // Renderers disagree on whether a two-byte code 32 is a space.
      const double gap = state_.number(Slot::word_spacing);
      if (code == ' ') move_pen(gap, font->code_bytes == 1 ? gap : 0);
    }
  }
  return ink.mapped(line_.matrix());
}

bool TextObject::differs_from_last_show(const Step& step) const {
  const DrawingState& last = drawing_.states[steps_[shown_ - 1].state];
  bool differs = false;
  for_each_slot(step.uses & ~bit(Slot::leading), [&](Slot slot) {
    differs = differs || drawing_.value(last, slot) != drawing_.value(drawing_.states[step.state], slot);
  });
  return differs;
}

/// A cut costs a text position, so there is one only where it can save a switch. Glyphs that touch stay in
/// one run, so that a word can still be searched for.
void TextObject::start_run_if_apart(const Step& step, const Bounds& bounds) {
  const bool first = runs_.empty();
  if (!first && (moves_.empty() || (step.uses & bit(Slot::leading)) != 0 ||
                 !bounds.intersect(last_bounds_).empty() || !differs_from_last_show(step)))
    return;
  // The first run can always be reached by its own moves.
  const auto approach = first ? moves_ : line_.approach();
  if (approach)
    runs_.push_back({shown_, steps_.size(), *approach, line_.has_matrix_command(), first ? "" : moves_,
                     line_.whole_matrix()});
}

void TextObject::show(const ContentCommand& command) {
  if (!is_well_formed_show(command)) throw UnclearContent("malformed text");
  const double mode = state_.number(Slot::render_mode);
  check_clipping();
  state_.note_text();
  if (command.code == op("\"")) {
    add_barrier(state_.pinned_step(command.text, bit(Slot::char_spacing) | bit(Slot::word_spacing)), true);
    return;
  }
  const bool strokes = mode != 0 && mode != 3;
  const FontFacts* font = state_.now().font;
  Slots uses = state_.painting(true, strokes) | bit(Slot::font) | (slots::text & ~bit(Slot::leading));
  if (font == nullptr || font->uses_everything) uses = slots::all;
  // Translucent glyphs of one text object knock each other out, so where BT and ET stand matters.
  if (uses == slots::all || strokes || (state_.defaults() & slots::compositing) != slots::compositing)
    uncut_ = true;
  if (command.code == op("'")) {
    uncut_ = uncut_ || runs_.empty();
    next_line();
    uses |= bit(Slot::leading);
  }
  Bounds ink = advance(command);
  if (strokes) ink = ink.padded(state_.stroke_reach(true));
  const Bounds bounds = uses == slots::all ? Bounds::everywhere() : state_.place(ink);
  Step step = state_.step(command.text, uses);
  start_run_if_apart(step, bounds);
  whole_positions_ = whole_positions_ && line_.whole_matrix();
  runs_.back().bounds.add(bounds);
  runs_.back().invisible = runs_.back().invisible && mode == 3 && !bounds.endless();
  steps_.push_back(std::move(step));
  shown_ = steps_.size();
  last_bounds_ = bounds;
  moves_.clear();
}

void TextObject::add_barrier(Step step, bool pinned) {
  steps_.push_back(std::move(step));
  barrier_ = true;
  pinned_ = pinned_ || pinned;
}

void TextObject::finish() {
  check_clipping();
  if (uncut_ || barrier_) {
    Item item{std::move(steps_), scope_, scope_, barrier_ ? Bounds::everywhere() : Bounds{}};
    if (!pinned_) begin_.uses = 0;
    item.steps.insert(item.steps.begin(), begin_);
    item.steps.push_back(state_.step("ET", pinned_ ? slots::all : 0));
    for (const Run& run : runs_) item.bounds.add(run.bounds);
    if (pinned_) state_.enter_pinned();
    item.leaves = state_.now().scope;
    drawing_.items.push_back(std::move(item));
    return;
  }
  const auto step_at = [&](std::size_t index) {
    return std::make_move_iterator(steps_.begin() + static_cast<std::ptrdiff_t>(index));
  };
  for (std::size_t index = 0; index < runs_.size(); ++index) {
    Run& run = runs_[index];
    // This spares the ET and BT that would start the moves afresh.
    if (whole_positions_ && runs_.size() > 1 && run.whole_matrix) {
      run.approach = std::move(*run.whole_matrix);
      run.approach_sets_matrix = true;
    }
    const std::size_t end = index + 1 < runs_.size() ? runs_[index + 1].first_step : shown_;
    drawing_.items.push_back({.steps = {step_at(run.first_show), step_at(end)},
                              .scope = scope_,
                              .leaves = scope_,
                              .bounds = run.bounds,
                              .idempotent = run.invisible,
                              .words = true,
                              .approach = std::move(run.approach),
                              .approach_sets_matrix = run.approach_sets_matrix,
                              .lead = std::move(run.lead)});
  }
}

}  // namespace quire
