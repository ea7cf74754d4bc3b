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
/// In place of a count of components: the caller's colour, of which we know only that it is no pattern.
constexpr double callers_plain_color = -1;

bool is_plain_color(double components) {
  return components > 0 || components == callers_plain_color;
}

int device_components(std::string_view name) {
  return name == "/DeviceGray" ? 1 : name == "/DeviceRGB" ? 3 : name == "/DeviceCMYK" ? 4 : 0;
}

std::string_view plain_spelling(std::string_view number) {
  // Longer fractions overflow a float as Ghostscript reads them, and then even a trailing zero counts.
  constexpr std::size_t exact_decimals = 7;
  const auto point = number.find('.');
  if (point == std::string_view::npos || number.size() - point - 1 > exact_decimals) return number;
  while (number.ends_with('0')) number.remove_suffix(1);
  if (number.ends_with('.')) number.remove_suffix(1);
  if (number.starts_with("0.")) number.remove_prefix(1);
  return number.empty() ? "0" : number;
}

}  // namespace

std::string operands_key(const Command& command) {
  std::string key;
  for (const Operand& operand : command.operands) {
    if (!key.empty()) key += ' ';
    key += operand.kind == Operand::Kind::number ? plain_spelling(operand.text) : operand.text;
  }
  return key;
}

StateTracker::StateTracker(Drawing& drawing, ContentResources& resources, const Surroundings& surroundings,
                           ColorSpaces color_spaces)
    : drawing_(drawing), resources_(resources), scale_(surroundings.scale), color_spaces_(color_spaces) {
  now_.numbers.values.fill(unknown_number);
  now_.unclipped = surroundings.unclipped;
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
  drawing_.fragile = number(Slot::soft_mask) != 0;
}

Slots StateTracker::defaults() const {
  Slots found = 0;
  for_each_slot(slots::compositing | bit(Slot::dash), [&](Slot slot) {
    if (number(slot) == 0) found |= bit(slot);
  });
  for (const NumberSetting& setting : number_settings) {
    if (number(setting.slot) == setting.initial) found |= bit(setting.slot);
  }
  if (is_plain_color(number(Slot::fill_space))) found |= slots::fill;
  if (is_plain_color(number(Slot::stroke_space))) found |= slots::stroke;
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

void StateTracker::enter(const std::string& text, bool clips) {
  const Scope& parent = drawing_.scopes[now_.scope];
  if (clips && parent.text == text) return;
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
  if ((spoils & bit(Slot::font)) != 0) now_.font = nullptr;
  if (spoils == slots::all) now_.intent = now_.flatness = {};
  now_.ext_g_state = {};
  return made;
}

SettingId StateTracker::record(std::string_view text, std::span<const SlotValue> values) {
  const auto id = static_cast<SettingId>(drawing_.settings.size());
  Setting setting{std::string(text), 0, static_cast<std::uint32_t>(drawing_.values.size())};
  PerSlot<ValueId> ids;
  for (const SlotValue& value : values) {
    setting.writes |= bit(value.slot);
    ids[value.slot] = values_.try_emplace(value.key, values_.size() + 1).first->second;
    now_.settings[value.slot] = id;
    now_.numbers[value.slot] = value.number;
  }
  for_each_slot(setting.writes, [&](Slot slot) { drawing_.values.push_back(ids[slot]); });
  now_.bare_colors &= ~setting.writes;
  now_.stale_colors &= ~setting.writes;
  if ((setting.writes & (slots::line | slots::extended)) != 0) now_.ext_g_state = {};
  drawing_.settings.push_back(std::move(setting));
  return id;
}

SettingId StateTracker::set_leading(const std::string& number, double value) {
  now_.leading = number;
  return record(number + " TL", {{{Slot::leading, std::string(plain_spelling(number)), value}}});
}

std::optional<Step> StateTracker::set(const Command& command) {
  bool understood = false;
  switch (command.code) {
    case op("gs"):
      return set_ext_g_state(command);
    case op("ri"):
      return set_pinned(command, now_.intent);
    case op("i"):
      return set_pinned(command, now_.flatness);
    case op("Tf"):
      understood = set_font(command);
      break;
    case op("d"):
      understood = set_dash(command);
      break;
    default:
      break;
  }
  const DrawingAttribute attribute = *command_kind(command.code).attribute;
  if (attribute == DrawingAttribute::fill_color)
    return set_color(command, Slot::fill_space, Slot::fill_color);
  if (attribute == DrawingAttribute::stroke_color)
    return set_color(command, Slot::stroke_space, Slot::stroke_color);
  if (understood || set_number(command)) return {};
  return pinned_step(command.text, slots::of(attribute));
}

bool StateTracker::set_font(const Command& command) {
  if (command.shape != "/n" || command.number(1) == 0) return false;
  const FontFacts* font = resources_.font(name_bytes(command.operands[0].text));
  if (font == nullptr) return false;
  now_.font = font;
  const std::string key = font->identity + ' ' + std::string(plain_spelling(command.operands[1].text));
  record(command.text, {{{Slot::font, key, command.number(1)}}});
  return true;
}

bool StateTracker::set_dash(const Command& command) {
  const std::string& shape = command.shape;
  if (shape.size() < 3 || shape != '[' + std::string(shape.size() - 3, 'n') + "]n") return false;
  if (std::ranges::any_of(command.operands, [](const Operand& length) { return length.number < 0; }))
    return false;
  const auto lengths = std::span(command.operands).subspan(1, shape.size() - 3);
  if (!lengths.empty() &&
      std::ranges::all_of(lengths, [](const Operand& length) { return length.number == 0; }))
    return false;
  const std::string key = operands_key(command);
  record(command.text, {{{Slot::dash, key, key == "[ ] 0" ? 0.0 : 1.0}}});
  return true;
}

bool StateTracker::set_number(const Command& command) {
  const auto* setting =
      std::ranges::find(number_settings, command.code, [](const NumberSetting& row) { return op(row.name); });
  if (setting == number_settings.end() || !command.has_numbers(1)) return false;
  const Operand& operand = command.operands[0];
  if (operand.number < setting->least || operand.number > setting->most) return false;
  if (setting->whole && operand.text.size() != 1) return false;
  if (setting->slot == Slot::leading) now_.leading = operand.text;
  record(command.text, {{{setting->slot, operands_key(command), operand.number}}});
  return true;
}

std::optional<Step> StateTracker::set_color(const Command& command, Slot space, Slot color) {
  // The stroking operators are the filling ones in capitals.
  const auto is = [&](std::string_view name) { return (command.code & op("___")) == (op(name) & op("___")); };
  const std::string key = operands_key(command);
  const std::size_t device = is("g") ? 1 : is("rg") ? 3 : is("k") ? 4 : 0;
  if (device != 0 && command.has_numbers(device)) {
    record(command.text, {{{space, std::to_string(device), static_cast<double>(device)}, {color, key}}});
    return {};
  }
  if (is("cs") && command.shape == "/") {
    const int components = resources_.color_components(name_bytes(key)).value_or(device_components(key));
    if (components > 0 && color_spaces_ == ColorSpaces::pinned) {
      Step made = pinned_step(command.text, bit(space) | bit(color));
      now_.numbers[space] = components;
      return made;
    }
    if (components > 0) {
      record(command.text, {{{space, key, static_cast<double>(components)}, {color, key}}});
      now_.bare_colors |= bit(color);
      return {};
    }
  }
  if ((is("sc") || is("scn")) && number(space) > 0 &&
      command.has_numbers(static_cast<std::size_t>(number(space)))) {
    record(command.text, {{{color, key}}});
    return {};
  }
  // Patterns come here too: renderers tie them to the state in which they were chosen.
  return pinned_step(command.text, bit(space) | bit(color));
}

void StateTracker::note_new_intent() {
  for (const auto& [space, color] :
       {std::pair(Slot::fill_space, Slot::fill_color), std::pair(Slot::stroke_space, Slot::stroke_color)}) {
    const std::string& text = drawing_.settings[now_.settings[space]].text;
    if (number(space) > 0 && !text.ends_with('g') && !text.ends_with('G')) now_.stale_colors |= bit(color);
  }
}

std::optional<Step> StateTracker::set_pinned(const Command& command, std::string_view& in_force) {
  if (in_force == command.text) return {};
  Step made = pinned_step(command.text, 0);
  if (command.code == op("ri")) note_new_intent();
  forget(slots::fill | slots::stroke, made);
  in_force = command.text;
  return made;
}

std::optional<Step> StateTracker::set_ext_g_state(const Command& command) {
  const auto facts =
      command.shape == "/" ? resources_.ext_g_state(name_bytes(command.operands[0].text)) : std::nullopt;
  if (!facts) return pinned_step(command.text, slots::all);
  for (const SlotValue& value : facts->values) {
    if (value.slot == Slot::soft_mask && value.number != 0) drawing_.fragile = true;
  }
  if (!facts->pinned) {
    record(command.text, facts->values);
    return {};
  }
  if (now_.ext_g_state == command.text) return {};
  Step made = pinned_step(command.text, 0);
  if (facts->sets_intent) note_new_intent();
  const SettingId id = record(command.text, facts->values);
  forget(drawing_.settings[id].writes | slots::fill | slots::stroke, made);
  now_.intent = now_.flatness = {};
  now_.ext_g_state = command.text;
  return made;
}

}  // namespace quire
