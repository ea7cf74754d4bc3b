#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "filters/optimize/content/drawing.hpp"
#include "filters/optimize/content/lexer.hpp"

namespace quire {

/// What q saves, as far as it is known.
struct KnownState {
  DrawingState settings;
  /// As in SlotValue. These stay known where a pinned command makes the setting inherited.
  PerSlot<double> numbers;
  const FontFacts* font = nullptr;
  /// As it was spelled.
  std::string leading = "0";
  /// The colours that have had a cs, and no sc after it.
  Slots bare_colors = 0;
  /// The colours that are DeviceGray or DeviceRGB, which no rendering intent changes.
  Slots device_colors = 0;
  /// The colours that Ghostscript may not hold as they were set. Using one makes the drawing fragile.
  Slots stale_colors = 0;
  /// The pinned settings in force.
  std::string_view intent;
  std::string_view flatness;
  std::string_view ext_g_state;

  Matrix matrix;
  ScopeId scope = 0;
  Bounds unclipped;
};

/// Ghostscript keeps the old colour if cs names the space in force, and Poppler does not. So a stream that
/// draws with the colour that cs leaves needs every cs to stay where it is.
enum class ColorSpaces { movable, pinned };
class BareColorUsed : public std::exception {};

/// Follows the graphics state through a stream, and records its settings and scopes in a Drawing.
class StateTracker {
 public:
  StateTracker(ContentDrawing& drawing, ContentResources& resources, const Surroundings& surroundings,
               ColorSpaces color_spaces);

  [[nodiscard]] const KnownState& now() const { return now_; }
  [[nodiscard]] double number(Slot slot) const { return now_.numbers[slot]; }
  /// The slots that are known to be at their defaults.
  [[nodiscard]] Slots defaults() const;
  [[nodiscard]] bool depends_on_intent() const { return now_.device_colors != slots::colors; }
  /// What painting with these colours uses: everything, if one may be a pattern.
  [[nodiscard]] Slots painting(bool fills, bool strokes) const;
  /// How far a stroke can reach from its path, in user space.
  [[nodiscard]] double stroke_reach(bool sharp_corners) const;
  /// From user space to the stream's, with room for pixels that an object only grazes.
  [[nodiscard]] Bounds place(const Bounds& bounds) const;
  [[nodiscard]] Surroundings surroundings() const;

  void save();
  void restore();
  /// Returns a step if the command has to stay where it is.
  std::optional<Step> set(const ContentCommand& command);
  SettingId set_leading(const std::string& number, double value);
  /// Ghostscript converts a colour when text first uses it, and keeps the result through a change of intent.
  void note_new_intent();
  /// Ghostscript leaves an image's colour space in force for filling. Returns that as a setting.
  SettingId note_image();
  void note_optional_content() { optional_content_ = true; }
  void note_text();
  void transform(const Matrix& matrix) { now_.matrix = matrix.then(now_.matrix); }
  /// `rectangle` is in user space, and is empty for any other shape.
  void clip(const Bounds& rectangle);
  /// Enters the scope of a cm or a clip.
  void enter(const std::string& text, bool clips);
  void enter_pinned();

  /// Throws BareColorUsed.
  Step step(std::string_view text, Slots uses);
  /// A step that needs the whole state, and after which nothing is known of `spoils`.
  Step pinned_step(std::string_view text, Slots spoils);

 private:
  SettingId record(std::string_view text, std::span<const SlotValue> values);
  std::optional<Step> set_color(const ContentCommand& command, Slot space, Slot color);
  std::optional<Step> set_ext_g_state(const ContentCommand& command);
  std::optional<Step> set_pinned(const ContentCommand& command, std::string_view& in_force);
  bool set_font(const ContentCommand& command);
  bool set_dash(const ContentCommand& command);
  bool set_number(const ContentCommand& command);
  [[nodiscard]] bool is_clipped_by(const std::string& text) const;
  void forget(Slots which, Step& step);

  ContentDrawing& drawing_;
  ContentResources& resources_;
  double scale_;
  ColorSpaces color_spaces_;
  /// The resources replace DeviceGray or DeviceRGB by a calibrated space.
  bool calibrated_;
  bool optional_content_ = false;
  KnownState now_;
  std::vector<KnownState> saved_;
  std::unordered_map<std::string, ValueId> values_;
  std::unordered_map<std::string, ScopeId> scopes_;
};

/// The operands in one spelling, so that "0.50" and ".5" compare equal.
std::string operands_key(const ContentCommand& command);

}  // namespace quire
