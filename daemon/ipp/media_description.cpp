#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "daemon/ipp/description.hpp"

namespace quire {
namespace {

std::map<std::string, Length> margin_members(const Margins& margins) {
  return {{"media-bottom-margin", margins.bottom},
          {"media-left-margin", margins.left},
          {"media-right-margin", margins.right},
          {"media-top-margin", margins.top}};
}

IppMessage size_collection(const Media& media) {
  IppMessage size;
  size.integer("x-dimension", media.width.hundredths);
  size.integer("y-dimension", media.height.hundredths);
  return size;
}

IppMessage size_collection(const MediaRange& range) {
  IppMessage size;
  size.range("x-dimension", range.least_width.hundredths, range.most_width.hundredths);
  size.range("y-dimension", range.least_height.hundredths, range.most_height.hundredths);
  return size;
}

template <class Sizes>
IppMessage media_collection(const Sizes& sizes, const Margins& margins) {
  IppMessage collection;
  collection.collection("media-size", size_collection(sizes));
  for (const auto& [name, margin] : margin_members(margins)) collection.integer(name, margin.hundredths);
  return collection;
}

/// libcups gives all of an attribute's values one tag, so one name among them makes names of all.
ipp_tag_t word_tag(const Printer& printer, const std::string& attribute,
                   const std::vector<std::string>& words) {
  const auto is_name = [&](const std::string& word) {
    return printer.ipp.find(attribute, word).value_or(ListedValue{}).is_name;
  };
  return std::any_of(words.begin(), words.end(), is_name) ? IPP_TAG_NAME : IPP_TAG_KEYWORD;
}

std::vector<std::string> led_by(const std::string& first, std::vector<std::string> words) {
  std::erase_if(words, [&](const std::string& word) { return same_word(word, first); });
  words.insert(words.begin(), first);
  return words;
}

void describe_sizes(IppMessage& out, const Printer& printer) {
  std::vector<std::string> names;
  std::vector<IppMessage> sizes;
  std::vector<IppMessage> database;
  std::map<std::string, std::set<int>> edges;
  const auto add_entry = [&](const auto& size, const Margins& margins) {
    database.push_back(media_collection(size, margins));
    for (const auto& [name, margin] : margin_members(margins)) edges[name].insert(margin.hundredths);
  };
  for (const Media& media : printer.media) {
    names.push_back(media.name);
    sizes.push_back(size_collection(media));
    const Margins margins = media.margins.value_or(printer.margins);
    add_entry(media, margins);
    const auto& borderless = printer.borderless_media;
    if (margins != no_margins && std::count(borderless.begin(), borderless.end(), media.name) > 0)
      add_entry(media, no_margins);
  }
  for (const MediaRange& range : printer.media_ranges) {
    sizes.push_back(size_collection(range));
    add_entry(range, range.margins.value_or(printer.margins));
  }
  names.insert(names.end(), printer.range_names.begin(), printer.range_names.end());
  out.words("media-supported", names);
  out.collections("media-col-database", database);
  out.collections("media-size-supported", sizes);
  std::vector<std::string> members{"media-size", "media-size-name", "media-source", "media-type"};
  for (const auto& [name, margins] : edges) {
    members.push_back(name);
    out.integers(name + "-supported", {margins.begin(), margins.end()});
  }
  out.words("media-col-supported", members);
}

void describe_bins(IppMessage& out, const Printer& printer) {
  const auto bins = led_by("auto", printer.output_bins);
  out.word("output-bin-default", "auto");
  out.strings(word_tag(printer, "output-bin", bins), "output-bin-supported", bins);
  // The sheets are put in order for the bin here. A client that saw a face-up one would reverse them again.
  std::vector<std::string> trays;
  trays.reserve(bins.size());
  for (const auto& bin : bins) {
    trays.push_back(
        fmt::format("type=unknown;maxcapacity=-2;remaining=-2;status=5;name={};"
                    "stackingorder=firstToLast;pagedelivery=faceDown;",
                    bin));
  }
  out.octets("printer-output-tray", trays);
}

}  // namespace

void describe_paper(IppMessage& out, const Printer& printer, const Output& preset) {
  const auto trays = led_by("auto", printer.trays);
  const std::string tray = preset.tray.empty() ? "auto" : preset.tray;
  const std::string type = printer.default_media_type.empty() ? "stationery" : printer.default_media_type;
  const auto types = led_by(type, printer.media_types);
  const auto loaded = [&](const Media& media) {
    IppMessage collection = media_collection(media, media.margins.value_or(printer.margins));
    collection.string(word_tag(printer, "media-source", {tray}), "media-source", tray);
    collection.string(word_tag(printer, "media-type", {type}), "media-type", type);
    return collection;
  };
  std::vector<std::string> ready_names;
  std::vector<IppMessage> ready;
  for (const Media& media : printer.media_ready) {
    ready_names.push_back(media.name);
    ready.push_back(loaded(media));
  }
  out.word("media-default", preset.media.name);
  out.words("media-ready", ready_names);
  out.collection("media-col-default", loaded(preset.media));
  out.collections("media-col-ready", ready);
  describe_sizes(out, printer);
  out.strings(word_tag(printer, "media-source", trays), "media-source-supported", trays);
  out.strings(word_tag(printer, "media-type", types), "media-type-supported", types);
  describe_bins(out, printer);
}

}  // namespace quire
