#include "filters/optimize/content/reader.hpp"

#include <utility>
#include "filters/optimize/content/command_table.hpp"
#include "filters/optimize/content/text_object.hpp"

namespace quire {
namespace {

/// A path that has not been painted yet.
struct OpenPath {
  std::string text;
  Bounds bounds;
  std::size_t commands = 0;
  /// Segments since the last move.
  std::size_t segments = 0;
  bool sharp_corners = false;
  bool only_rectangles = true;
  bool clips = false;
  /// It does not start with a move, or goes on after W.
  bool irregular = false;
};

class DrawingReader {
 public:
  DrawingReader(ContentDrawing& drawing, ContentResources& resources, const Surroundings& surroundings,
                ColorSpaces color_spaces)
      : drawing_(drawing), resources_(resources), state_(drawing, resources, surroundings, color_spaces) {}

  void read(const ContentCommand& command) {
    using enum CommandRole;
    const CommandRole role = command_kind(command.code).role;
    check_place(role, command);
    switch (role) {
      case setting:
      case pinned_setting:
        if (auto step = state_.set(command)) add_pinned(std::move(*step));
        return;
      case transform:
        return read_transform(command);
      case clip:
      case path:
        return extend_path(command);
      case paint:
        return paint_path(command);
      case save:
        return state_.save();
      case restore:
        return state_.restore();
      case begin_text:
        text_.emplace(drawing_, state_);
        return;
      case end_text:
        text_->finish();
        text_.reset();
        return;
      case text_position:
        return text_->position(command);
      case text_show:
        return text_->show(command);
      case x_object:
        return draw_x_object(command);
      case inline_image:
        return draw_inline_image(command);
      case shading:
        return add(state_.step(command.text, slots::all), Bounds::everywhere());
      case marker:
        if (command.code == op("BDC") && command.has_name("/OC")) state_.note_optional_content();
        return add(state_.step(command.text, 0), Bounds::everywhere());
      case unknown:
        return add_pinned(state_.pinned_step(command.text, slots::all));
    }
  }

  void finish() {
    if (text_ || path_.commands > 0) throw UnclearContent("an object with no end");
    drawing_.final_scope = state_.now().scope;
  }

 private:
  void check_place(CommandRole role, const ContentCommand& command) const {
    using enum CommandRole;
    const bool needs_text = role == end_text || role == text_position || role == text_show;
    const bool brackets = role == save || role == restore || role == begin_text;
    const bool for_path = role == path || role == clip || role == paint || role == setting;
    const bool takes_nothing = brackets || role == end_text || role == clip || role == paint;
    if ((text_ ? brackets : needs_text) || (path_.commands > 0 && !for_path) ||
        (takes_nothing && !command.operands.empty()))
      throw UnclearContent("a command out of place");
  }

  /// `bounds` are in user space.
  void add(Step step, const Bounds& bounds, bool idempotent = false) {
    if (text_) return text_->add_barrier(std::move(step), false);
    const ScopeId scope = state_.now().scope;
    drawing_.items.push_back({{}, scope, scope, state_.place(bounds), idempotent});
    drawing_.items.back().steps.push_back(std::move(step));
  }

  void add_pinned(Step step) {
    if (text_) return text_->add_barrier(std::move(step), true);
    add(std::move(step), Bounds::everywhere());
    state_.enter_pinned();
    drawing_.items.back().leaves = state_.now().scope;
  }

  void read_transform(const ContentCommand& command) {
    if (!command.has_numbers(6)) throw UnclearContent("a malformed matrix");
    const Matrix matrix{command.number(0), command.number(1), command.number(2),
                        command.number(3), command.number(4), command.number(5)};
    // Renderers abandon or skip what is drawn under a flat matrix, each in its own way.
    if (least_stretch(matrix) == 0) throw UnclearContent("a matrix with no inverse");
    if (text_) {
      add_pinned(state_.pinned_step(command.text, 0));
    } else if (matrix != Matrix{}) {
      state_.enter(std::string(command.text), false);
    }
    state_.transform(matrix);
  }

  void extend_path(const ContentCommand& command) {
    const std::uint32_t code = command.code;
    const bool clips = code == op("W") || code == op("W*");
    const bool starts = code == op("m") || code == op("re");
    const std::size_t count = clips || code == op("h")             ? 0
                              : code == op("m") || code == op("l") ? 2
                              : code == op("c")                    ? 6
                                                                   : 4;
    if (!command.has_numbers(count)) throw UnclearContent("a malformed path");
    path_.irregular = path_.irregular || path_.clips || (path_.commands == 0 && !starts);
    path_.text.append(command.text).append("\n");
    ++path_.commands;
    path_.clips = path_.clips || clips;
    if (clips) return;
    if (code == op("re")) {
      path_.bounds.add(
          Bounds::between({command.number(0), command.number(1)},
                          {command.number(0) + command.number(2), command.number(1) + command.number(3)}));
      path_.segments = 4;
      return;
    }
    for (std::size_t at = 0; at < count; at += 2)
      path_.bounds.add(Point{command.number(at), command.number(at + 1)});
    path_.only_rectangles = false;
    path_.segments = starts ? 0 : path_.segments + 1;
    path_.sharp_corners = path_.sharp_corners || path_.segments > 1 || count > 2;
  }

  void paint_path(const ContentCommand& command) {
    OpenPath path = std::exchange(path_, {});
    path.text += command.text;
    const char letter = command.text[0];
    const bool fills = letter == 'f' || letter == 'F' || letter == 'b' || letter == 'B';
    const bool strokes = letter == 's' || letter == 'S' || letter == 'b' || letter == 'B';
    if (path.clips) state_.clip(path.only_rectangles && path.commands == 2 ? path.bounds : Bounds{});
    if (path.irregular || (path.clips && (text_ || fills || strokes))) {
      add_pinned(state_.pinned_step(path.text, 0));
    } else if (path.clips) {
      state_.enter(path.text, true);
    } else if (fills || strokes) {
      const Slots uses = state_.painting(fills, strokes);
      if (strokes) path.bounds = path.bounds.padded(state_.stroke_reach(path.sharp_corners));
      add(state_.step(path.text, uses), uses == slots::all ? Bounds::everywhere() : path.bounds);
    }
  }

  void draw_x_object(const ContentCommand& command) {
    const std::string name = command.name();
    const auto object = resources_.x_object(name);
    if (!object) {
      drawing_.draws_unknown = true;
      if (state_.depends_on_intent()) drawing_.fragile = true;
      return add(state_.step(command.text, slots::all), Bounds::everywhere());
    }
    if (state_.depends_on_intent() && resources_.changes_intent(name)) drawing_.fragile = true;
    if (object->kind == XObjectFacts::Kind::form) {
      const Surroundings here = state_.surroundings();
      Surroundings& known = drawing_.forms.try_emplace(name, here).first->second;
      known = known.meet(here);
      return add(state_.step(command.text, slots::all), object->bounds);
    }
    draw_image(command, object->kind);
  }

  void draw_inline_image(const ContentCommand& command) {
    if (state_.depends_on_intent() && command.has_name("/Intent")) drawing_.fragile = true;
    const bool stencil = command.entry("/IM") == "true" || command.entry("/ImageMask") == "true";
    draw_image(command, stencil ? XObjectFacts::Kind::stencil : XObjectFacts::Kind::other_image);
  }

  void draw_image(const ContentCommand& command, XObjectFacts::Kind kind) {
    const Bounds square{0, 0, 1, 1};
    // An upright image covers whole pixels, except where a clip's soft edge cuts it.
    const bool idempotent = kind == XObjectFacts::Kind::opaque_image &&
                            (state_.defaults() & slots::compositing) == slots::compositing &&
                            keeps_axes(state_.now().matrix) &&
                            state_.now().unclipped.contains(state_.place(square));
    const bool stencil = kind == XObjectFacts::Kind::stencil;
    Step step = state_.step(command.text, state_.painting(stencil, false));
    if (!stencil) step.sets = state_.note_image();
    add(std::move(step), square, idempotent);
  }

  ContentDrawing& drawing_;
  ContentResources& resources_;
  StateTracker state_;
  OpenPath path_;
  std::optional<TextObject> text_;
};

ContentDrawing read_with(std::string_view content, ContentResources& resources,
                         const Surroundings& surroundings, ColorSpaces color_spaces) {
  ContentDrawing drawing;
  DrawingReader reader(drawing, resources, surroundings, color_spaces);
  ContentLexer lexer(content);
  for (ContentCommand command; lexer.next(command);) reader.read(command);
  reader.finish();
  return drawing;
}

}  // namespace

ContentDrawing read_drawing(std::string_view content, ContentResources& resources,
                            const Surroundings& surroundings) {
  try {
    return read_with(content, resources, surroundings, ColorSpaces::movable);
  } catch (const BareColorUsed&) {
    return read_with(content, resources, surroundings, ColorSpaces::pinned);
  }
}

}  // namespace quire
