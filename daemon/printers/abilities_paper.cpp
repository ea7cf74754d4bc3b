#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "core/base/text.hpp"
#include "daemon/printers/abilities.hpp"

namespace quire {
namespace {

constexpr int widest_margin = 5000;
constexpr std::size_t most_sizes = 500;
constexpr std::size_t most_ranges = 32;
constexpr std::array margin_edges{
    std::pair{"media-top-margin", &Margins::top}, std::pair{"media-right-margin", &Margins::right},
    std::pair{"media-bottom-margin", &Margins::bottom}, std::pair{"media-left-margin", &Margins::left}};

/// What a "media-col" or a "media-size" says: one size or a range, each with any margins.
struct PaperEntry {
  std::optional<Media> media;
  std::optional<MediaRange> range;
};

std::optional<Margins> margins_in(const ReplyGroup& collection) {
  Margins margins;
  for (const auto& [name, edge] : margin_edges) {
    const auto margin = collection.largest(name);
    if (!margin) return std::nullopt;
    margins.*edge = {std::clamp(*margin, 0, widest_margin)};
  }
  return margins;
}

PaperEntry entry_in(const ReplyGroup& collection) {
  const auto sizes = collection.collections("media-size");
  const ReplyGroup& size = sizes.empty() ? collection : *sizes.front();
  const auto across = size.range("x-dimension");
  const auto along = size.range("y-dimension");
  PaperEntry entry;
  if (!across || !along) {
    entry.media = find_media(collection.text("media-size-name"));
  } else if (across->first == across->second && along->first == along->second) {
    entry.media = media_as_fed({across->first}, {along->first});
    // libcups gives a size that is close to a standard one the standard's dimensions.
    if (entry.media) entry.media = Media{entry.media->name, {across->first}, {along->first}};
  } else if (across->first <= across->second && along->first <= along->second && across->second > 0 &&
             along->second > 0) {
    const auto side = [](int length) {
      return std::clamp(Length{length}, shortest_media_side, longest_media_side);
    };
    entry.range = {side(across->first), side(across->second), side(along->first), side(along->second),
                   margins_in(collection)};
  }
  if (entry.media) entry.media->margins = margins_in(collection);
  return entry;
}

std::vector<PaperEntry> entries_in(const ReplyGroup& reply, std::initializer_list<const char*> names) {
  std::vector<PaperEntry> entries;
  for (const char* name : names) {
    for (const ReplyGroup* collection : reply.collections(name)) entries.push_back(entry_in(*collection));
  }
  return entries;
}

bool is_bound(const std::string& name) {
  return name.find("_min_") != std::string::npos || name.find("_max_") != std::string::npos;
}

std::vector<Media> media_named_in(const ReplyGroup& reply, const char* attribute) {
  std::vector<Media> media;
  for (const auto& name : reply.keywords(attribute)) {
    if (!is_bound(name)) add_once(media, find_media(name));
  }
  return media;
}

/// Adds a size that no name has given, with the dimensions that its own name implies.
void add_unnamed(std::vector<Media>& sizes, const std::vector<Media>& named,
                 const std::optional<Media>& media) {
  if (media && nearest_media(named, media->size()) == nullptr && sizes.size() < most_sizes)
    add_once(sizes, media_as_fed(media->width, media->height));
}

std::vector<Media> media_in(const ReplyGroup& reply, const char* names,
                            std::initializer_list<const char*> collections) {
  const auto named = media_named_in(reply, names);
  auto sizes = named;
  for (const PaperEntry& entry : entries_in(reply, collections)) add_unnamed(sizes, named, entry.media);
  return sizes;
}

void add_range(std::vector<MediaRange>& ranges, const MediaRange& range) {
  const auto known = std::find_if(ranges.begin(), ranges.end(), [&](MediaRange each) {
    each.margins = range.margins;
    return each == range;
  });
  if (known == ranges.end()) {
    if (ranges.size() < most_ranges) ranges.push_back(range);
  } else if (known->margins.value_or(no_margins) == no_margins && range.margins) {
    known->margins = range.margins;
  }
}

/// The bound that a name such as "custom_max_8.5x14in" gives. A roll's may be far longer than Quire prints.
std::optional<std::pair<Length, Length>> bound_in(const std::string& name) {
  const std::string size = name.substr(name.rfind('_') + 1);
  const double unit = size.ends_with("in") ? 2540 : size.ends_with("mm") ? 100 : 0;
  const auto sides = split(size, 'x');
  if (unit == 0 || sides.size() != 2) return std::nullopt;
  const auto side = [&](const std::string& text) {
    double number = 0;
    std::from_chars(text.data(), text.data() + text.size(), number, std::chars_format::fixed);
    const double hundredths =
        number > 0 ? std::min<double>(number * unit + 0.01, longest_media_side.hundredths) : 0;
    return std::max(Length{static_cast<int>(hundredths)}, shortest_media_side);
  };
  return std::pair(side(sides[0]), side(sides[1]));
}

void read_ranges(const ReplyGroup& reply, const std::vector<PaperEntry>& supported, Printer& printer) {
  auto& ranges = printer.media_ranges;
  for (const PaperEntry& entry : supported) {
    if (entry.range) add_range(ranges, *entry.range);
  }
  const bool only_by_name = ranges.empty();
  const auto names = reply.keywords("media-supported");
  for (const auto& name : names) {
    const std::size_t at = name.find("_min_");
    if (at == std::string::npos ||
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.-") != std::string::npos)
      continue;
    const auto upper = std::find_if(names.begin(), names.end(), [&](const std::string& each) {
      return each.starts_with(name.substr(0, at) + "_max_");
    });
    const auto least = bound_in(name);
    const auto most = upper == names.end() ? std::nullopt : bound_in(*upper);
    if (!least || !most || least->first > most->first || least->second > most->second) continue;
    if (only_by_name) add_range(ranges, {least->first, most->first, least->second, most->second});
    add_once(printer.range_names, name);
    add_once(printer.range_names, *upper);
  }
  if (!printer.range_names.empty() || ranges.empty()) return;
  const auto name_of = [](const char* bound, Length width, Length height) {
    return fmt::format("custom_{}_{:g}x{:g}mm", bound, width.hundredths / 100.0, height.hundredths / 100.0);
  };
  printer.range_names = {name_of("min", ranges[0].least_width, ranges[0].least_height),
                         name_of("max", ranges[0].most_width, ranges[0].most_height)};
}

/// For a printer that gives only ranges: the usual sizes that are within them, or else one that is.
std::vector<Media> media_within(const std::vector<MediaRange>& ranges) {
  std::vector<Media> sizes;
  for (const MediaRange& range : ranges) {
    for (const Media& media : common_media()) {
      if (const auto piece = range.cut(media.width, media.height); piece && !piece->wide())
        add_once(sizes, piece);
    }
    const Length length = std::clamp(range.most_width, range.least_height, range.most_height);
    if (sizes.empty()) add_once(sizes, range.cut(range.most_width, length));
  }
  return sizes;
}

/// The default paper's own margins, unless those are borderless; else the widest of any paper.
Margins usual_margins(const ReplyGroup& reply) {
  const auto defaults = reply.collections("media-col-default");
  Margins margins;
  for (const auto& [name, edge] : margin_edges) {
    auto margin = defaults.empty() ? std::nullopt : defaults.front()->largest(name);
    if (margin.value_or(0) <= 0)
      margin = reply.largest(std::string(name) + "-supported")
                   .value_or(margin.value_or((margins.*edge).hundredths));
    margins.*edge = {std::clamp(*margin, 0, widest_margin)};
  }
  return margins;
}

/// The sizes that "job-constraints-supported" forbids to print without margins.
std::vector<Media> bordered_media(const ReplyGroup& reply) {
  std::vector<Media> sizes;
  for (const ReplyGroup* constraint : reply.collections("job-constraints-supported")) {
    if (margins_in(*constraint) != no_margins || constraint->has("sides") || constraint->has("media-type"))
      continue;
    for (const Media& media : media_named_in(*constraint, "media")) {
      if (sizes.size() < most_sizes) sizes.push_back(media);
    }
  }
  return sizes;
}

void read_margins(const ReplyGroup& reply, Printer& printer) {
  printer.margins = usual_margins(reply);
  for (const PaperEntry& entry :
       entries_in(reply, {"media-col-default", "media-col-ready", "media-col-database"})) {
    const Media* size =
        entry.media && entry.media->margins ? nearest_media(printer.media, entry.media->size()) : nullptr;
    if (size == nullptr) continue;
    Media& media = printer.media[size - printer.media.data()];
    if (entry.media->margins == no_margins) add_once(printer.borderless_media, media.name);
    if (entry.media->margins != no_margins && !media.margins) media.margins = entry.media->margins;
  }
  const auto has_zero = [&](const auto& edge) {
    return is_among(reply.numbers(std::string(edge.first) + "-supported"), 0);
  };
  // Without a database that says which sizes, CUPS too takes a margin of zero to hold for all.
  if (!std::all_of(margin_edges.begin(), margin_edges.end(), has_zero) ||
      (reply.has("media-col-database") && !printer.borderless_media.empty())) {
    return;
  }
  const auto bordered = bordered_media(reply);
  for (const Media& media : printer.media) {
    if (!is_among(bordered, media)) add_once(printer.borderless_media, media.name);
  }
}

void note_measurements(const std::vector<PaperEntry>& supported, Printer& printer) {
  for (const Media& media : printer.media) {
    const auto distance = [&](const PaperEntry& entry) {
      return !entry.media ? longest_media_side.hundredths
                          : std::max(std::abs(entry.media->width.hundredths - media.width.hundredths),
                                     std::abs(entry.media->height.hundredths - media.height.hundredths));
    };
    const auto nearest =
        std::min_element(supported.begin(), supported.end(),
                         [&](const auto& one, const auto& other) { return distance(one) < distance(other); });
    if (nearest != supported.end() && distance(*nearest) > 0 && distance(*nearest) < 100)
      printer.ipp.measured_media.push_back({media.name, nearest->media->width, nearest->media->height});
  }
}

}  // namespace

void read_paper(const ReplyGroup& reply, Printer& printer) {
  const auto supported = entries_in(reply, {"media-size-supported", "media-col-database"});
  read_ranges(reply, supported, printer);
  auto media = media_in(reply, "media-supported", {"media-size-supported", "media-col-database"});
  const auto defaults = media_in(reply, "media-default", {"media-col-default", "media-size-default"});
  if (media.empty()) media = media_within(printer.media_ranges);
  printer.media_known = !media.empty();
  if (printer.media_known) printer.media = media;
  printer.media_ready = media_in(reply, "media-ready", {"media-col-ready"});
  if (!defaults.empty() || !printer.media_ready.empty())
    printer.default_media = (defaults.empty() ? printer.media_ready : defaults).front();
  for (const PaperEntry& entry : entries_in(reply, {"media-col-ready"})) {
    if (entry.range && entry.range->least_width == entry.range->most_width)
      add_range(printer.rolls_ready, *entry.range);
  }
  read_margins(reply, printer);
  // A range is listed once with margins and once without, and the second is only for a borderless job.
  for (MediaRange& range : printer.media_ranges) {
    if (range.margins == no_margins) range.margins.reset();
  }
  note_measurements(supported, printer);
}

}  // namespace quire
