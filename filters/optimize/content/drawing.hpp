#pragma once

#include <bit>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "filters/optimize/content/resources.hpp"

namespace quire {

/// Settings are numbered in the order of the source.
using SettingId = std::uint32_t;
using ValueId = std::uint32_t;
using ScopeId = std::uint32_t;
using ItemId = std::uint32_t;

/// Both the setting and the value of a slot that holds whatever the caller, or a pinned command, left in it.
/// No command can bring that back; only Q can.
inline constexpr std::uint32_t inherited = 0;

/// For each slot, the setting that last wrote it.
using DrawingState = PerSlot<SettingId>;

struct Setting {
  std::string text;
  Slots writes = 0;
  /// Where its values start in `Drawing::values`, one for each slot that it writes.
  std::uint32_t first_value = 0;
};

/// A node in the tree of coordinate systems and clips. Equal commands under one parent share a node, which
/// is how a repeated clip comes to be sent once.
struct Scope {
  ScopeId parent = 0;
  std::uint32_t depth = 0;
  /// The nearest scope, this one included, that a pinned command opened. Those cannot be entered twice.
  ScopeId pinned = 0;
  /// The nearest that clips.
  ScopeId clip = 0;
  std::string text;
};

/// Commands that are sent as they came, and the state that they need.
struct Step {
  std::string text;
  /// An index into `Drawing::states`.
  std::uint32_t state = 0;
  Slots uses = 0;
  /// The slots that hold something unknown afterwards.
  Slots forgets = 0;
  /// A setting that the commands make in passing, as TD does, and an image in Ghostscript.
  SettingId sets = inherited;
};

/// What moves as a whole: a path, an image, a form, a text object or some words of one.
struct Item {
  std::vector<Step> steps;
  ScopeId scope = 0;
  /// The scope that it leaves in force, which differs only if it is pinned.
  ScopeId leaves = 0;
  /// Padded. Nothing moves past an item with endless bounds.
  Bounds bounds = Bounds::everywhere();
  /// Drawing it twice gives the same pixels as drawing it once.
  bool idempotent = false;

  /// Words come without BT and ET, and share a text object with their neighbours.
  bool words = false;
  /// The commands that lead to the words' position from anywhere if they start with a Tm, else from a BT.
  std::string approach;
  bool approach_sets_matrix = false;
  /// The commands that lead there from the item before it in the source, if that is in the same text object.
  std::string lead;
};

/// A content stream as a list of items, each of which knows the whole state that it is drawn under.
struct ContentDrawing {
  std::vector<Setting> settings{1};
  std::vector<ValueId> values;
  /// The first is the state at the start.
  std::vector<DrawingState> states;
  std::vector<Scope> scopes{1};
  std::vector<Item> items;
  ScopeId final_scope = 0;
  std::size_t deepest_save = 0;

  /// The forms that it draws, by name, and what holds there.
  std::map<std::string, Surroundings> forms;
  /// It draws an XObject that its resources lack, which a renderer may find in a caller's.
  bool draws_unknown = false;
  /// What a renderer draws depends on commands that should change nothing, so none may be dropped or moved.
  bool fragile = false;

  [[nodiscard]] ValueId value(SettingId id, Slot slot) const {
    const Setting& setting = settings[id];
    return id == inherited ? inherited
                           : values[setting.first_value + std::popcount(setting.writes & (bit(slot) - 1))];
  }
  [[nodiscard]] ValueId value(const DrawingState& state, Slot slot) const { return value(state[slot], slot); }
};

/// The first step that draws, or else the first.
inline const Step& first_drawn(const Item& item) {
  for (const Step& step : item.steps) {
    if ((step.uses & slots::extended) != 0) return step;
  }
  return item.steps.front();
}

}  // namespace quire
