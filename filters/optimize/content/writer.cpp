#include "filters/optimize/content/writer.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace quire {
namespace {

/// ISO 32000-1 annex C allows 28, some of which a form's callers use.
constexpr std::size_t safe_save_depth = 12;

Slots inherited_among(const DrawingState& state, Slots among) {
  Slots found = 0;
  for_each_slot(among, [&](Slot slot) { found |= state[slot] == inherited ? bit(slot) : 0; });
  return found;
}

/// The slots that an item needs as they were inherited.
Slots inherited_needs(const ContentDrawing& drawing, const Item& item) {
  Slots needs = 0;
  Slots forgotten = 0;
  for (const Step& step : item.steps) {
    needs |= inherited_among(drawing.states[step.state], step.uses & ~forgotten);
    forgotten |= step.forgets;
  }
  return needs;
}

/// The slots that drawing an item may change.
Slots possible_writes(const ContentDrawing& drawing, const Item& item) {
  Slots writes = 0;
  for (const Step& step : item.steps) {
    writes |= drawing.settings[step.sets].writes;
    for_each_slot(step.uses,
                  [&](Slot slot) { writes |= drawing.settings[drawing.states[step.state][slot]].writes; });
  }
  return writes;
}

std::uint32_t shared_depth(const ContentDrawing& drawing, ScopeId one, ScopeId other) {
  while (one != other) {
    ScopeId& deeper = drawing.scopes[one].depth > drawing.scopes[other].depth ? one : other;
    deeper = drawing.scopes[deeper].parent;
  }
  return drawing.scopes[one].depth;
}

/// What the items after one place in the order will need, and so what has to be saved there.
struct Outlook {
  Slots inherited_needs = 0;
  /// The depth of scope to which the next item goes back.
  std::uint32_t return_depth = 0;
  /// The next place that goes back further still, or the end of the order.
  std::size_t further = 0;
};

std::vector<Outlook> look_ahead(const ContentDrawing& drawing, const std::vector<ItemId>& order) {
  std::vector<Outlook> outlooks(order.size());
  ScopeId next_scope = drawing.final_scope;
  Slots needs = 0;
  for (std::size_t place = order.size(); place-- > 0;) {
    const Item& item = drawing.items[order[place]];
    Outlook& outlook = outlooks[place];
    outlook = {needs, shared_depth(drawing, item.leaves, next_scope), place + 1};
    while (outlook.further < order.size() && outlooks[outlook.further].return_depth >= outlook.return_depth)
      outlook.further = outlooks[outlook.further].further;
    needs |= inherited_needs(drawing, item);
    next_scope = item.scope;
  }
  return outlooks;
}

class DrawingWriter {
 public:
  DrawingWriter(const ContentDrawing& drawing, const std::vector<ItemId>& order)
      : drawing_(drawing),
        order_(order),
        outlooks_(look_ahead(drawing, order)),
        now_{drawing.states.front()} {}

  std::optional<std::string> write(std::size_t most_bytes) {
    for (std::size_t place = 0; place < order_.size(); ++place) {
      write_item(place);
      if (out_.size() > most_bytes || deepest_ > std::max(drawing_.deepest_save, safe_save_depth)) return {};
    }
    end_text();
    while (!saved_.empty()) restore();
    return std::move(out_);
  }

 private:
  struct Level {
    DrawingState state;
    ScopeId scope = 0;
  };

  [[nodiscard]] std::uint32_t depth() const { return drawing_.scopes[now_.scope].depth; }

  void put(std::string_view text) {
    if (!text.empty()) out_.append(text).push_back('\n');
    just_saved_ = false;
  }

  void end_text() {
    if (std::exchange(in_text_, false)) put("ET");
  }

  void save() {
    if (just_saved_) return;
    end_text();
    put("q");
    saved_.push_back(now_);
    deepest_ = std::max(deepest_, saved_.size());
    just_saved_ = true;
  }

  void restore() {
    if (saved_.empty()) throw std::logic_error("a state that was needed again was not saved");
    end_text();
    put("Q");
    now_ = saved_.back();
    saved_.pop_back();
  }

  void note(SettingId id) {
    for_each_slot(drawing_.settings[id].writes, [&](Slot slot) { now_.state[slot] = id; });
  }

  [[nodiscard]] Slots differing(const DrawingState& wanted, Slots among) const {
    Slots found = 0;
    for_each_slot(among, [&](Slot slot) {
      if (drawing_.value(wanted, slot) != drawing_.value(now_.state, slot)) found |= bit(slot);
    });
    return found;
  }

  /// Sends the earliest setting first: one that writes several slots may undo a later one, which then
  /// follows.
  void establish(const DrawingState& wanted, Slots uses) {
    while (const Slots wrong = differing(wanted, uses)) {
      auto earliest = std::numeric_limits<SettingId>::max();
      for_each_slot(wrong, [&](Slot slot) { earliest = std::min(earliest, wanted[slot]); });
      if (earliest == inherited) throw std::logic_error("an inherited value was lost");
      put(drawing_.settings[earliest].text);
      note(earliest);
    }
  }

  /// Whether the next item wants back what this one would change, so that q and Q save setting it again.
  [[nodiscard]] bool is_interlude(std::size_t place) const {
    const Item& item = drawing_.items[order_[place]];
    if (place + 1 == order_.size() || item.words || item.leaves != item.scope) return false;
    if (outlooks_[place].return_depth > depth()) return false;
    const Step& own = first_drawn(item);
    const Step& next = first_drawn(drawing_.items[order_[place + 1]]);
    const Slots changed = differing(drawing_.states[own.state], own.uses) & next.uses;
    const Slots wanted_back = changed & ~differing(drawing_.states[next.state], changed);
    return 2 * std::popcount(wanted_back) > std::popcount(changed);
  }

  /// Enters the scopes from here down to the item's, with a save at each depth that is returned to.
  void descend(std::size_t place) {
    const Item& item = drawing_.items[order_[place]];
    std::vector<ScopeId> path;
    for (ScopeId scope = item.leaves; scope != now_.scope; scope = drawing_.scopes[scope].parent)
      path.push_back(scope);
    if (path.empty()) return;
    std::vector<std::uint32_t> returns;
    for (std::size_t at = place; at < order_.size() && outlooks_[at].return_depth >= depth();
         at = outlooks_[at].further)
      returns.push_back(outlooks_[at].return_depth);
    end_text();
    for (; !path.empty(); path.pop_back()) {
      if (!returns.empty() && returns.back() == depth()) {
        save();
        returns.pop_back();
      }
      now_.scope = path.back();
      put(drawing_.scopes[now_.scope].text);
    }
  }

  void position_words(std::size_t place) {
    const Item& item = drawing_.items[order_[place]];
    if (in_text_ && !item.lead.empty() && order_[place - 1] + 1 == order_[place]) return put(item.lead);
    if (!item.approach_sets_matrix) end_text();
    if (!std::exchange(in_text_, true)) put("BT");
    put(item.approach);
  }

  void write_item(std::size_t place) {
    const Item& item = drawing_.items[order_[place]];
    while (place > 0 && depth() > outlooks_[place - 1].return_depth) restore();
    const Slots needs = inherited_needs(drawing_, item);
    while (inherited_among(now_.state, needs) != needs) restore();
    if (!item.words) end_text();

    const bool interlude = is_interlude(place);
    const Slots at_risk = possible_writes(drawing_, item) & outlooks_[place].inherited_needs;
    const std::size_t level = saved_.size();
    if (interlude || inherited_among(now_.state, at_risk) != 0) save();
    // Set outside the item's own scopes, these carry over to the items after it.
    const Step& first = first_drawn(item);
    const Slots used_earlier =
        &first == &item.steps.front() ? 0 : item.steps.front().uses | bit(Slot::leading);
    establish(drawing_.states[first.state], first.uses & ~needs & ~used_earlier);
    descend(place);

    if (item.words) position_words(place);
    for (const Step& step : item.steps) {
      establish(drawing_.states[step.state], step.uses);
      put(step.text);
      note(step.sets);
      for_each_slot(step.forgets, [&](Slot slot) { now_.state[slot] = inherited; });
    }
    while (interlude && saved_.size() > level) restore();
  }

  const ContentDrawing& drawing_;
  const std::vector<ItemId>& order_;
  std::vector<Outlook> outlooks_;
  Level now_;
  std::vector<Level> saved_;
  std::size_t deepest_ = 0;
  bool just_saved_ = false;
  bool in_text_ = false;
  std::string out_;
};

}  // namespace

std::optional<std::string> write_drawing(const ContentDrawing& drawing, const std::vector<ItemId>& order,
                                         std::size_t most_bytes) {
  return DrawingWriter(drawing, order).write(most_bytes);
}

}  // namespace quire
