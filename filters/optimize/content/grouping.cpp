#include "filters/optimize/content/grouping.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/index/cartesian.hpp>
#include <numeric>
#include <set>
#include <unordered_map>

namespace quire {
namespace {

namespace geometry = boost::geometry;

/// An item that touches more than this many earlier ones starts a new batch, which keeps time linear.
constexpr std::size_t most_contacts = 48;
/// Moving an item means sending its matrices and clips again, so one under more than this stays put.
constexpr std::uint32_t deepest_movable_scope = 16;
/// A clip over fewer items than this is cheap to leave and enter again, and does not make a group.
constexpr std::size_t least_clip_group = 4;

/// The clip, the attributes from the costliest down, the coordinate system, and the place in the batch.
using GroupKey = std::array<std::uint32_t, attribute_count + 3>;

bool is_barrier(const ContentDrawing& drawing, const Item& item) {
  const Scope& scope = drawing.scopes[item.scope];
  return item.bounds.endless() || scope.depth - drawing.scopes[scope.pinned].depth > deepest_movable_scope;
}

/// Classifies steps in the hierarchy of attributes.
class Classifier {
 public:
  Classifier(const ContentDrawing& drawing, const AttributeCosts& costs)
      : drawing_(drawing), clip_sizes_(drawing.scopes.size()) {
    std::iota(levels_.begin(), levels_.end(), 0);
    std::ranges::stable_sort(levels_, std::greater{}, [&](std::size_t level) { return costs[level]; });
    for (const Item& item : drawing.items) ++clip_sizes_[drawing.scopes[item.scope].clip];
  }

  GroupKey key(const Item& item, const Step& step, std::uint32_t place) {
    GroupKey made{};
    ScopeId clip = drawing_.scopes[item.scope].clip;
    if (clip_sizes_[clip] < least_clip_group) clip = drawing_.scopes[drawing_.scopes[clip].parent].clip;
    made.front() = clip;
    for (std::size_t level = 0; level < levels_.size(); ++level) {
      const Slots used = step.uses & slots::of(static_cast<DrawingAttribute>(levels_[level]));
      if (used == 0) continue;
      // A collision would only make a group less tidy.
      std::size_t hash = level;
      for_each_slot(used & ~bit(Slot::leading), [&](Slot slot) {
        boost::hash_combine(hash, drawing_.value(drawing_.states[step.state], slot));
      });
      made[level + 1] = groups_.try_emplace(hash, groups_.size() + 1).first->second;
    }
    made[made.size() - 2] = item.scope;
    made.back() = place;
    return made;
  }

 private:
  const ContentDrawing& drawing_;
  std::array<std::size_t, attribute_count> levels_{};
  std::vector<std::size_t> clip_sizes_;
  std::unordered_map<std::size_t, std::uint32_t> groups_;
};

/// The next ready item in the innermost group around `last` that has one.
std::set<GroupKey>::const_iterator nearest_ready(const std::set<GroupKey>& ready, const GroupKey& last) {
  const auto shared = [&](const GroupKey& key) { return std::ranges::mismatch(key, last).in1 - key.begin(); };
  const auto after = ready.lower_bound(last);
  if (after == ready.begin()) return after;
  const auto levels = shared(*std::prev(after));
  if (after != ready.end() && shared(*after) >= levels) return after;
  GroupKey group_start{};
  std::copy_n(last.begin(), levels, group_start.begin());
  return ready.lower_bound(group_start);
}

/// Items between two barriers, and which must wait for which.
class Batch {
 public:
  Batch(const ContentDrawing& drawing, const AttributeCosts& costs)
      : drawing_(drawing), classifier_(drawing, costs) {}

  /// False if the item belongs in the next batch.
  bool add(ItemId id) {
    const Item& item = drawing_.items[id];
    const ScopeId pinned = drawing_.scopes[item.scope].pinned;
    if (!members_.empty() && pinned != pinned_) return false;
    pinned_ = pinned;
    const auto place = static_cast<std::uint32_t>(members_.size());
    contacts_.clear();
    if (!item.bounds.empty()) {
      const Box box{{item.bounds.left, item.bounds.bottom}, {item.bounds.right, item.bounds.top}};
      index_.query(geometry::index::intersects(box), std::back_inserter(contacts_));
      if (contacts_.size() > most_contacts) return false;
      index_.insert({box, place});
    }
    for (const Entry& earlier : contacts_) members_[earlier.second].followers.push_back(place);
    members_.push_back({id, contacts_.size()});
    return true;
  }

  /// Appends the batch to `order`, and empties it.
  void drain(std::vector<ItemId>& order) {
    std::set<GroupKey> ready;
    const auto make_ready = [&](std::uint32_t place) {
      const Item& item = drawing_.items[members_[place].id];
      ready.insert(classifier_.key(item, first_drawn(item), place));
    };
    for (std::uint32_t place = 0; place < members_.size(); ++place) {
      if (members_[place].waits_for == 0) make_ready(place);
    }
    for (last_.back() = 0; !ready.empty();) {
      const std::uint32_t place = ready.extract(nearest_ready(ready, last_)).value().back();
      const Item& item = drawing_.items[members_[place].id];
      const auto drawn = std::find_if(item.steps.rbegin(), item.steps.rend(),
                                      [](const Step& step) { return (step.uses & slots::extended) != 0; });
      if (drawn != item.steps.rend()) last_ = classifier_.key(item, *drawn, place);
      order.push_back(members_[place].id);
      for (const std::uint32_t follower : members_[place].followers) {
        if (--members_[follower].waits_for == 0) make_ready(follower);
      }
    }
    members_.clear();
    index_.clear();
  }

 private:
  using Box = geometry::model::box<geometry::model::point<double, 2, geometry::cs::cartesian>>;
  using Entry = std::pair<Box, std::uint32_t>;
  struct Member {
    ItemId id = 0;
    std::size_t waits_for = 0;
    std::vector<std::uint32_t> followers;
  };

  const ContentDrawing& drawing_;
  Classifier classifier_;
  geometry::index::rtree<Entry, geometry::index::quadratic<16>> index_;
  std::vector<Entry> contacts_;
  std::vector<Member> members_;
  ScopeId pinned_ = 0;
  GroupKey last_{};
};

}  // namespace

std::vector<ItemId> group_items(const ContentDrawing& drawing, const std::vector<ItemId>& items,
                                const AttributeCosts& costs) {
  std::vector<ItemId> order;
  Batch batch(drawing, costs);
  for (const ItemId id : items) {
    if (is_barrier(drawing, drawing.items[id])) {
      batch.drain(order);
      order.push_back(id);
    } else if (!batch.add(id)) {
      batch.drain(order);
      batch.add(id);
    }
  }
  batch.drain(order);
  return order;
}

}  // namespace quire
