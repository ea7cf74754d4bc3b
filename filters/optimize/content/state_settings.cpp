// The half of StateTracker that reads settings.

#include <algorithm>

#include "filters/optimize/content/command_table.hpp"
#include "filters/optimize/content/state_tracker.hpp"

namespace quire {
namespace {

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

std::string operands_key(const ContentCommand& command) {
  std::string key;
  for (const Operand& operand : command.operands) {
    if (!key.empty()) key += ' ';
    key += operand.kind == Operand::Kind::number ? plain_spelling(operand.text) : operand.text;
  }
  return key;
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

std::optional<Step> StateTracker::set(const ContentCommand& command) {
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

bool StateTracker::set_font(const ContentCommand& command) {
  if (command.shape != "/n" || command.number(1) == 0) return false;
  const FontFacts* font = resources_.font(name_bytes(command.operands[0].text));
  if (font == nullptr) return false;
  now_.font = font;
  const std::string key = font->identity + ' ' + std::string(plain_spelling(command.operands[1].text));
  record(command.text, {{{Slot::font, key, command.number(1)}}});
  return true;
}

bool StateTracker::set_dash(const ContentCommand& command) {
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

bool StateTracker::set_number(const ContentCommand& command) {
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

std::optional<Step> StateTracker::set_color(const ContentCommand& command, Slot space, Slot color) {
  // The stroking operators are the filling ones in capitals.
  const auto is = [&](std::string_view name) { return (command.code & op("___")) == (op(name) & op("___")); };
  const std::string key = operands_key(command);
  const std::size_t device = is("g") ? 1 : is("rg") ? 3 : is("k") ? 4 : 0;
  if (device != 0 && command.has_numbers(device)) {
    record(command.text, {{{space, std::to_string(device), static_cast<double>(device)}, {color, key}}});
    now_.device_colors =
        is("k") || calibrated_ ? now_.device_colors & ~bit(color) : now_.device_colors | bit(color);
    return {};
  }
  if (is("cs") && command.shape == "/") {
    const int components = resources_.color_components(command.name()).value_or(device_components(key));
    if (components > 0 && color_spaces_ == ColorSpaces::pinned) {
      Step made = pinned_step(command.text, bit(space) | bit(color));
      now_.numbers[space] = components;
      return made;
    }
    if (components > 0) {
      record(command.text, {{{space, key, static_cast<double>(components)}, {color, key}}});
      now_.bare_colors |= bit(color);
      now_.device_colors &= ~bit(color);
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

std::optional<Step> StateTracker::set_pinned(const ContentCommand& command, std::string_view& in_force) {
  if (in_force == command.text) return {};
  Step made = pinned_step(command.text, 0);
  if (command.code == op("ri")) note_new_intent();
  forget(slots::fill | slots::stroke, made);
  in_force = command.text;
  return made;
}

std::optional<Step> StateTracker::set_ext_g_state(const ContentCommand& command) {
  const auto facts = resources_.ext_g_state(command.name());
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
