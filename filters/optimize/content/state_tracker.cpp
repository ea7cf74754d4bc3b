#include "filters/optimize/content/state_tracker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "filters/optimize/content/command_table.hpp"

namespace quire {
namespace {

/// Points around every object. Anti-aliasing, hairlines and glyph caches each reach up to a pixel past the
/// geometry, and this is a pixel at 36 dpi.
constexpr double pixel_margin = 2;
constexpr std::size_t most_saves = 4096;
constexpr int most_clips_recalled = 16;
/// In place of a count of components: the caller's colour, of which we know only that it is no pattern.
constexpr double callers_plain_color = -1;

bool is_plain_color(double components) {
  return components > 0 || components == callers_plain_color;
}

}  // namespace

StateTracker::StateTracker(ContentDrawing& drawing, ContentResources& resources,
                           const Surroundings& surroundings, ColorSpaces color_spaces)
    : drawing_(drawing),
      resources_(resources),
      scale_(surroundings.scale),
      color_spaces_(color_spaces),
      calibrated_(resources.color_components("/DefaultGray") || resources.color_components("/DefaultRGB")) {
  now_.numbers.values.fill(unknown_number);
  now_.unclipped = surroundings.unclipped;
  now_.device_colors = surroundings.defaults & slots::colors;
  for_each_slot(surroundings.defaults & slots::compositing, [&](Slot slot) { now_.numbers[slot] = 0; });
  for_each_slot(surroundings.defaults & (bit(Slot::fill_space) | bit(Slot::stroke_space)),
                [&](Slot slot) { now_.numbers[slot] = callers_plain_color; });
  for (const NumberSetting& setting : number_settings) {
    if ((surroundings.defaults & bit(setting.slot)) == 0) continue;
    const std::string key = std::to_string(static_cast<int>(setting.initial));
    record(fmt::format("{} {}", key, setting.name), {{{setting.slot, key, setting.initial}}});
  }
  if ((surroundings.defaults & bit(Slot::dash)) != 0) record("[]0 d", {{{Slot::dash, "[ ] 0", 0}}});
  drawing_.states.push_back(now_.settings);
  // Under a soft mask, Ghostscript draws otherwise once a needless save or repeat is gone.
  drawing_.fragile = number(Slot::soft_mask) != 0;
}

Slots StateTracker::defaults() const {
  Slots found = now_.device_colors;
  for_each_slot(slots::compositing | bit(Slot::dash), [&](Slot slot) {
    if (number(slot) == 0) found |= bit(slot);
  });
  for (const NumberSetting& setting : number_settings) {
    if (number(setting.slot) == setting.initial) found |= bit(setting.slot);
  }
  if (is_plain_color(number(Slot::fill_space))) found |= bit(Slot::fill_space);
  if (is_plain_color(number(Slot::stroke_space))) found |= bit(Slot::stroke_space);
  return found;
}

Slots StateTracker::painting(bool fills, bool strokes) const {
  if (fills && !is_plain_color(number(Slot::fill_space))) return slots::all;
  if (strokes && !is_plain_color(number(Slot::stroke_space))) return slots::all;
  return slots::extended | (fills ? slots::fill : 0) | (strokes ? slots::stroke | slots::line : 0);
}

double StateTracker::stroke_reach(bool sharp_corners) const {
  // A square cap or a right-angled mitre reaches the root of two.
  constexpr double corner = 1.5;
  const bool mitred = sharp_corners && !(number(Slot::line_join) > 0);
  return number(Slot::line_width) / 2 * (mitred ? number(Slot::miter_limit) + corner : corner);
}

Bounds StateTracker::place(const Bounds& bounds) const {
  if (scale_ == 0) return Bounds::everywhere();
  return bounds.mapped(now_.matrix).padded(pixel_margin / scale_);
}

Surroundings StateTracker::surroundings() const {
  return Surroundings{defaults(), scale_, now_.unclipped}.inside(now_.matrix);
}

void StateTracker::save() {
  if (saved_.size() == most_saves) throw UnclearContent("saves nested too deeply");
  saved_.push_back(now_);
  drawing_.deepest_save = std::max(drawing_.deepest_save, saved_.size());
}

void StateTracker::restore() {
  if (saved_.empty()) throw UnclearContent("a restore without a save");
  now_ = std::move(saved_.back());
  saved_.pop_back();
}

void StateTracker::clip(const Bounds& rectangle) {
  const Bounds inside = rectangle.mapped(now_.matrix);
  now_.unclipped = keeps_axes(now_.matrix) && !inside.endless() ? now_.unclipped.intersect(inside) : Bounds{};
}

/// Looks back only as far as the last matrix or pinned command, since the same path means another after it.
bool StateTracker::is_clipped_by(const std::string& text) const {
  ScopeId id = now_.scope;
  for (int looked = 0; looked < most_clips_recalled; ++looked) {
    const Scope& scope = drawing_.scopes[id];
    if (scope.clip != id || scope.pinned == id) return false;
    if (scope.text == text) return true;
    id = scope.parent;
  }
  return false;
}

void StateTracker::enter(const std::string& text, bool clips) {
  if (clips && is_clipped_by(text)) return;
  const Scope& parent = drawing_.scopes[now_.scope];
  const auto fresh = static_cast<ScopeId>(drawing_.scopes.size());
  const auto [entry, added] = scopes_.try_emplace(std::to_string(now_.scope) + ' ' + text, fresh);
  if (added)
    drawing_.scopes.push_back(
        {now_.scope, parent.depth + 1, parent.pinned, clips ? fresh : parent.clip, text});
  now_.scope = entry->second;
}

void StateTracker::enter_pinned() {
  const auto fresh = static_cast<ScopeId>(drawing_.scopes.size());
  drawing_.scopes.push_back({now_.scope, drawing_.scopes[now_.scope].depth + 1, fresh, fresh});
  now_.scope = fresh;
}

void StateTracker::note_new_intent() {
  now_.stale_colors |= slots::colors & ~now_.device_colors;
}

SettingId StateTracker::note_image() {
  const SettingId id = record("", {{{Slot::fill_space, "image"}, {Slot::fill_color, "image"}}});
  now_.device_colors &= ~slots::fill;
  now_.stale_colors |= slots::fill;
  return id;
}

/// Poppler saves the state for text in a pattern, and does not restore it if the text is hidden. Each later
/// Q then undoes the wrong q.
void StateTracker::note_text() {
  if (optional_content_ && !is_plain_color(number(Slot::fill_space))) drawing_.fragile = true;
}

Step StateTracker::step(std::string_view text, Slots uses) {
  if ((uses & now_.bare_colors) != 0) throw BareColorUsed();
  if ((uses & now_.stale_colors) != 0) drawing_.fragile = true;
  if (uses != 0 && drawing_.states.back() != now_.settings) drawing_.states.push_back(now_.settings);
  return {std::string(text), static_cast<std::uint32_t>(drawing_.states.size() - 1), uses};
}

void StateTracker::forget(Slots which, Step& step) {
  // Sending an earlier ExtGState again, for one of its other slots, would overwrite these.
  constexpr Slots shared = slots::line | slots::extended;
  if ((which & shared) != 0) which |= shared;
  step.forgets |= which;
  for_each_slot(which, [&](Slot slot) { now_.settings[slot] = inherited; });
}

Step StateTracker::pinned_step(std::string_view text, Slots spoils) {
  Step made = step(text, slots::all);
  forget(spoils, made);
  for_each_slot(spoils, [&](Slot slot) { now_.numbers[slot] = unknown_number; });
  now_.device_colors &= ~spoils;
  if ((spoils & bit(Slot::font)) != 0) now_.font = nullptr;
  if (spoils == slots::all) now_.intent = now_.flatness = {};
  now_.ext_g_state = {};
  return made;
}

}  // namespace quire
