#pragma once

#include <optional>
#include <string>
#include <vector>

#include "filters/optimize/content/line_position.hpp"
#include "filters/optimize/content/state_tracker.hpp"

namespace quire {

/// Collects what stands between BT and ET, and cuts it into items between words.
class TextObject {
 public:
  TextObject(ContentDrawing& drawing, StateTracker& state);

  void position(const ContentCommand& command);
  void show(const ContentCommand& command);
  /// A command that makes the object a barrier, in one piece. A pinned one may have changed the state.
  void add_barrier(Step step, bool pinned);
  /// At ET: adds the items to the drawing.
  void finish();

 private:
  /// Steps that stay together, from the moves that lead to its first glyph.
  struct Run {
    std::size_t first_step = 0;
    std::size_t first_show = 0;
    std::string approach;
    bool approach_sets_matrix = false;
    std::string lead;
    std::optional<std::string> whole_matrix;
    Bounds bounds;
    bool invisible = true;
  };

  void move_line(std::string_view x, std::string_view y);
  void next_line();
  void check_clipping();
  Bounds advance(const ContentCommand& command);
  [[nodiscard]] bool differs_from_last_show(const Step& step) const;
  void start_run_if_apart(const Step& step, const Bounds& bounds);

  ContentDrawing& drawing_;
  StateTracker& state_;
  ScopeId scope_;
  Step begin_;
  std::vector<Step> steps_;
  std::vector<Run> runs_;
  /// How many steps there were after the last show.
  std::size_t shown_ = 0;
  Bounds last_bounds_;

  LinePosition line_;
  /// The moves since the last show, as Tm and Td alone.
  std::string moves_;
  /// The pen is between these two distances from the start of the line.
  double least_pen_ = 0;
  double most_pen_ = 0;

  /// Every glyph so far is on a line that has a `whole_matrix`.
  bool whole_positions_ = true;
  /// It keeps its own BT and ET, and is not cut.
  bool uncut_ = false;
  bool barrier_ = false;
  bool pinned_ = false;
};

}  // namespace quire
