#include "scheduler/routing/fleet.hpp"

#include <algorithm>
#include "core/base/text.hpp"
#include "scheduler/jobs/policy_change.hpp"
#include "scheduler/request/manual_duplex.hpp"
#include "scheduler/request/offer.hpp"

namespace quire {
namespace {

template <class Value>
void add_missing(std::vector<Value>& values, const std::vector<Value>& more) {
  for (const Value& value : more) {
    if (std::find(values.begin(), values.end(), value) == values.end()) values.push_back(value);
  }
}

/// Clients lay their pages out for the widest margins, so that they fit every member.
void add_abilities(Printer& all, const Printer& member) {
  const auto widen = [](Margins& margins, const Margins& other) {
    margins = {std::max(margins.top, other.top), std::max(margins.right, other.right),
               std::max(margins.bottom, other.bottom), std::max(margins.left, other.left)};
  };
  widen(all.margins, member.margins);
  for (Media& media : all.media) {
    const auto same = std::find(member.media.begin(), member.media.end(), media);
    if (same != member.media.end() && media.margins && same->margins) widen(*media.margins, *same->margins);
  }
  add_missing(all.media, member.media);
  add_missing(all.media_ready, member.media_ready);
  add_missing(all.borderless_media, member.borderless_media);
  all.media_known = all.media_known && member.media_known;
  all.media_ranges.insert(all.media_ranges.end(), member.media_ranges.begin(), member.media_ranges.end());
  all.rolls_ready.insert(all.rolls_ready.end(), member.rolls_ready.begin(), member.rolls_ready.end());
  add_missing(all.range_names, member.range_names);
  add_missing(all.sides, member.sides);
  all.color = all.color || member.color;
  add_missing(all.qualities, member.qualities);
  add_missing(all.resolutions, member.resolutions);
  add_missing(all.finishings, member.finishings);
  add_missing(all.trays, member.trays);
  add_missing(all.media_types, member.media_types);
  add_missing(all.output_bins, member.output_bins);
}

bool has_own_layout(const Layout& layout) {
  return layout.imposition != Imposition::none || layout.number_up > 1 || layout.reverse;
}

}  // namespace

Fleet::Fleet(const Queue& first, const Source& source) {
  if (auto own = source(first.printing_queue())) {
    const auto queue =
        entries_.emplace(ascii_lower(first.printing_queue()), std::move(*own)).first->second.queue;
    gather(*queue, source);
  }
  gather(first, source);
}

void Fleet::gather(const Queue& from, const Source& source) {
  std::vector<std::string> names = from.pool;
  for (const JobRule& rule : from.rules) names.push_back(rule.route);
  for (const auto& name : names) {
    auto entry = name.empty() || find(name) != nullptr ? std::nullopt : source(name);
    if (entry) gather(*entries_.emplace(ascii_lower(name), std::move(*entry)).first->second.queue, source);
  }
}

const Queue* Fleet::find(const std::string& name) const {
  const auto found = entries_.find(ascii_lower(name));
  return found == entries_.end() ? nullptr : found->second.queue.get();
}

std::vector<const Queue*> Fleet::members(const Queue& pool) const {
  const Queue* current = find(pool.printing_queue());
  std::vector<const Queue*> found;
  for (const auto& name : current != nullptr && current->is_pool() ? current->pool : pool.pool) {
    if (const Queue* member = find(name); member != nullptr && !member->is_pool()) found.push_back(member);
  }
  return found;
}

Printer Fleet::printer(const Queue& queue) const {
  if (!queue.is_pool()) {
    const auto found = entries_.find(ascii_lower(queue.printing_queue()));
    return queue_printer(queue, found == entries_.end() ? std::nullopt : found->second.answer);
  }
  std::optional<Printer> all;
  for (const Queue* member : members(queue)) {
    Printer own = printer(*member);
    if (turns_by_hand(*member, own, {})) add_missing(own.sides, {Sides::long_edge, Sides::short_edge});
    if (!all)
      all = own;
    else
      add_abilities(*all, own);
  }
  Printer offered = all.value_or(Printer{});
  offered.make_and_model = "Printer pool";
  offered.languages = {Language::pdf};
  offered.rasters.clear();
  offered.ipp = {};
  offered.face_up = false;
  offered.face_up_bins.clear();
  offered.most_copies = 1;
  return queue_printer(queue, offered);
}

Queue combined(const Queue& front, const Queue& target) {
  Queue both = with_printer_of(front, target);
  both.printer.default_media = front.is_pool() && front.printer.default_media ? front.printer.default_media
                                                                              : target.printer.default_media;
  if (front.color_mode == ColorMode::monochrome) both.color_mode = front.color_mode;
  if (!front.finishes_booklets) {
    both.finishings = front.finishings;
    both.finishes_booklets = false;
  }
  if (!has_own_layout(front.layout) && has_own_layout(target.layout)) both.layout = target.layout;
  both.layout.shrink_for_marks = front.layout.shrink_for_marks || target.layout.shrink_for_marks;
  both.sides = front.sides ? front.sides : target.sides;
  if (both.layout.folded() && both.sides == Sides::one_sided) both.sides.reset();
  if (front.separators == Separators::none) both.separators = target.separators;
  for (const Overlay& overlay : target.overlays) {
    const auto same = [&](const Overlay& other) { return other.name == overlay.name; };
    if (std::none_of(front.overlays.begin(), front.overlays.end(), same)) both.overlays.push_back(overlay);
  }
  both.breaks.insert(both.breaks.end(), target.breaks.begin(), target.breaks.end());
  if (!both.start_banner) both.start_banner = target.start_banner;
  if (!both.end_banner) both.end_banner = target.end_banner;
  // A client may take a banner away only if both queues let it.
  if (front.job_sheets == JobSheetsPolicy::choose && (target.start_banner || target.end_banner))
    both.job_sheets = target.job_sheets;
  both.defaults = with_set(target.defaults, front.defaults);
  if (!both.merge) both.merge = target.merge;
  if (!both.text_encoding) both.text_encoding = target.text_encoding;
  if (target.prices) both.prices = target.prices;
  both.optimize = front.optimize || target.optimize;
  both.switch_costs = target.switch_costs;
  both.turn_time = target.turn_time;
  both.rules.clear();
  return both;
}

}  // namespace quire
