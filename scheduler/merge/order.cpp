// Comparing each record with all that are left is quadratic. Two searches give the same answer sooner.
// Records that share a rare item with the last one are few, and are compared with it directly. For the others
// only common items can save anything, and a trie of those is searched by branch and bound.

#include "scheduler/merge/order.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <set>

namespace quire {
namespace {

using Cost = std::int64_t;
using Record = std::uint32_t;
/// Less is better.
using Candidate = std::pair<Cost, Record>;

constexpr Candidate nobody{std::numeric_limits<Cost>::max() / 2, 0};
constexpr std::size_t most_sharing_a_rare_item = 1000;
constexpr std::uint32_t any_rare_item = std::numeric_limits<std::uint32_t>::max();

class CommonItemTrie {
 public:
  struct Step {
    std::uint32_t item;
    /// Zero for a rare item.
    Cost cost;
  };

  void add(Record record, const std::vector<Step>& path, Cost rare_cost) {
    std::size_t at = 0;
    for (const Step& step : path) {
      const auto [child, is_new] = nodes_[at].by_item.try_emplace(step.item, nodes_.size());
      const std::size_t next = child->second;
      if (is_new) nodes_.push_back({.parent = at, .cost = step.cost});
      at = next;
    }
    leaves_.emplace_back(at, rare_cost);
    nodes_[at].ranked.insert({{rare_cost, record}, at});
    refresh(at);
  }

  void remove(Record record) {
    const auto [leaf, rare_cost] = leaves_[record];
    nodes_[leaf].ranked.erase({{rare_cost, record}, leaf});
    refresh(leaf);
  }

  /// Improves on `best`, counting every rare item as changed. `last` is the path of the record before.
  void search(const std::vector<Step>& last, Candidate& best) const {
    Cost savings = 0;
    for (const Step& step : last) savings += step.cost;
    descend(0, last, 0, 0, savings, best);
  }

 private:
  struct Node {
    std::size_t parent = 0;
    Cost cost = 0;
    /// The best record under it, and its cost from here down if nothing there stays the same.
    Candidate best = nobody;
    std::map<std::uint32_t, std::size_t> by_item;
    /// Its children, or a leaf's records.
    std::set<std::pair<Candidate, std::size_t>> ranked;
  };

  void refresh(std::size_t at) {
    for (;; at = nodes_[at].parent) {
      Node& node = nodes_[at];
      const Candidate before = node.best;
      node.best = node.ranked.empty() ? nobody : node.ranked.begin()->first;
      if (at == 0 || node.best == before) return;
      auto& siblings = nodes_[node.parent].ranked;
      siblings.erase({{before.first + node.cost, before.second}, at});
      if (node.best != nobody) siblings.insert({{node.best.first + node.cost, node.best.second}, at});
    }
  }

  /// `savings` is the most that the levels from `depth` down can save.
  void descend(std::size_t at, const std::vector<Step>& last, std::size_t depth, Cost spent, Cost savings,
               Candidate& best) const {
    const Node& node = nodes_[at];
    if (node.best == nobody || Candidate{spent + node.best.first - savings, node.best.second} >= best) return;
    if (savings == 0) {
      best = {spent + node.best.first, node.best.second};
      return;
    }
    const Cost below = savings - last[depth].cost;
    const auto same = node.by_item.find(last[depth].item);
    if (same != node.by_item.end()) descend(same->second, last, depth + 1, spent, below, best);
    for (const auto& [bound, child] : node.ranked) {
      if (Candidate{spent + bound.first - below, bound.second} >= best) return;
      if (same == node.by_item.end() || child != same->second)
        descend(child, last, depth + 1, spent + nodes_[child].cost, below, best);
    }
  }

  std::vector<Node> nodes_{1};
  std::vector<std::pair<std::size_t, Cost>> leaves_;
};

class CheapestFirst {
 public:
  CheapestFirst(const std::vector<FrameItems>& frames, std::size_t records)
      : frames_(frames), totals_(records), sharing_(frames.size()) {
    std::vector<std::pair<std::size_t, std::size_t>> common_counts;
    for (std::size_t frame = 0; frame < frames.size(); ++frame) {
      auto& sharing = sharing_[frame];
      sharing.resize(frames[frame].costs.size());
      for (Record record = 0; record < records; ++record)
        sharing[frames[frame].item_of[record]].push_back(record);
      std::size_t common = 0;
      for (auto& holders : sharing) common += holders.size() > most_sharing_a_rare_item ? 1 : 0;
      if (common > 0) common_counts.emplace_back(common, frame);
    }
    // With the narrow levels on top, the search has fewer branches to rule out.
    std::sort(common_counts.begin(), common_counts.end());
    for (const auto& [count, frame] : common_counts) levels_.push_back(frame);
    for (Record record = 0; record < records; ++record) {
      for (const FrameItems& frame : frames) {
        items_.push_back(frame.item_of[record]);
        totals_[record] += frame.costs[items_.back()];
      }
      const auto path = path_of(record);
      Cost rare_cost = totals_[record];
      for (const auto& step : path) rare_cost -= step.cost;
      trie_.add(record, path, rare_cost);
    }
  }

  [[nodiscard]] Record first() const {
    return static_cast<Record>(std::min_element(totals_.begin(), totals_.end()) - totals_.begin());
  }

  /// Takes `last` out, and finds the record to follow it.
  Record after(Record last) {
    trie_.remove(last);
    const std::size_t count = frames_.size();
    const std::uint32_t* mine = items_.data() + last * count;
    std::vector<Cost> saved(count);
    for (std::size_t frame = 0; frame < count; ++frame) saved[frame] = frames_[frame].costs[mine[frame]];
    Candidate best = nobody;
    for (std::size_t frame = 0; frame < count; ++frame) {
      auto& holders = sharing_[frame][mine[frame]];
      if (holders.size() > most_sharing_a_rare_item) continue;
      std::erase(holders, last);
      for (const Record other : holders) {
        Cost cost = totals_[other];
        for (std::size_t each = 0; each < count; ++each)
          cost -= items_[other * count + each] == mine[each] ? saved[each] : 0;
        best = std::min(best, {cost, other});
      }
    }
    trie_.search(path_of(last), best);
    return best.second;
  }

 private:
  [[nodiscard]] std::vector<CommonItemTrie::Step> path_of(Record record) const {
    std::vector<CommonItemTrie::Step> path;
    path.reserve(levels_.size());
    for (const std::size_t frame : levels_) {
      const std::uint32_t item = frames_[frame].item_of[record];
      const bool common = sharing_[frame][item].size() > most_sharing_a_rare_item;
      path.push_back({common ? item : any_rare_item, common ? frames_[frame].costs[item] : 0});
    }
    return path;
  }

  const std::vector<FrameItems>& frames_;
  /// Record by record, so that one comparison reads one cache line.
  std::vector<std::uint32_t> items_;
  std::vector<Cost> totals_;
  /// By frame and item. Those of rare items lose each record that is taken.
  std::vector<std::vector<std::vector<Record>>> sharing_;
  std::vector<std::size_t> levels_;
  CommonItemTrie trie_;
};

}  // namespace

std::vector<std::uint32_t> cheapest_order(const std::vector<FrameItems>& frames, std::size_t records) {
  if (records == 0) return {};
  CheapestFirst search(frames, records);
  std::vector<Record> order{search.first()};
  while (order.size() < records) order.push_back(search.after(order.back()));
  return order;
}

std::vector<std::uint32_t> two_stage_order(std::vector<FrameItems> first,
                                           const std::vector<FrameItems>& second, std::size_t records) {
  Cost weight = 1;
  for (const FrameItems& frame : second)
    weight += frame.costs.empty() ? 0 : *std::max_element(frame.costs.begin(), frame.costs.end());
  for (FrameItems& frame : first) {
    for (Cost& cost : frame.costs) cost *= weight;
  }
  first.insert(first.end(), second.begin(), second.end());
  return cheapest_order(first, records);
}

std::int64_t cost_of_order(const std::vector<FrameItems>& frames, const std::vector<std::uint32_t>& order) {
  Cost total = 0;
  for (const FrameItems& frame : frames) {
    for (std::size_t at = 0; at < order.size(); ++at) {
      const std::uint32_t item = frame.item_of[order[at]];
      if (at == 0 || item != frame.item_of[order[at - 1]]) total += frame.costs[item];
    }
  }
  return total;
}

}  // namespace quire
