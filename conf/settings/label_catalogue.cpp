#include "conf/settings/label_catalogue.hpp"

#include <expat.h>
#include <fmt/core.h>
#include <algorithm>
#include <charconv>
#include <map>
#include <memory>
#include <set>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/policy/media.hpp"
#include "core/system/files.hpp"

namespace quire {
namespace {

constexpr const char* label_templates = "/usr/share/libglabels-3.0/templates";
constexpr std::size_t largest_label_file = 8 << 20;

using XmlAttributes = std::map<std::string, std::string>;

struct CatalogueEntry {
  std::string brand;
  std::string part;
  /// This names another part of the same brand that has the same layout.
  std::string equivalent;
  LabelProduct product;
};

/// A number without a unit is in points.
double points_in(const std::string& text) {
  double number = 0;
  const char* rest = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
  const std::map<std::string_view, double> units{
      {"in", points_per_inch}, {"mm", points_per_millimetre}, {"cm", 10 * points_per_millimetre}, {"pc", 12}};
  const auto unit = units.find(trim(rest));
  return number * (unit == units.end() ? 1 : unit->second);
}

Size paper_of(XmlAttributes& entry) {
  std::string_view name = entry["size"];
  take_prefix(name, "US-");
  const auto media = find_media(name);
  return media ? media->size() : Size{points_in(entry["width"]), points_in(entry["height"])};
}

void read_label_element(std::vector<CatalogueEntry>& entries, std::string_view name, XmlAttributes given) {
  if (name == "Template")
    entries.push_back({given["brand"], given["part"], given["equiv"], {{paper_of(given)}}});
  if (entries.empty()) return;
  LabelProduct& product = entries.back().product;
  if (name.starts_with("Label-")) {
    const auto side = [&](const char* key) {
      return given.contains(key) ? points_in(given[key]) : 2 * points_in(given["radius"]);
    };
    product.label = {side("width"), side("height")};
  }
  if (name != "Layout") return;
  const auto count = [&](const char* key) {
    return static_cast<int>(std::clamp(points_in(given[key]), 0.0, 100.0));
  };
  for (int row = 0; row < count("ny"); ++row) {
    for (int column = 0; column < count("nx"); ++column) {
      product.sheet.corners.push_back({points_in(given["x0"]) + column * points_in(given["dx"]),
                                       points_in(given["y0"]) + row * points_in(given["dy"])});
    }
  }
}

std::vector<CatalogueEntry> read_label_catalogue() {
  std::vector<CatalogueEntry> entries;
  std::error_code ignored;
  for (const auto& file : std::filesystem::directory_iterator(label_templates, ignored)) {
    if (!file.path().string().ends_with("-templates.xml")) continue;
    const std::string text = read_file(file.path(), largest_label_file);
    const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate(nullptr),
                                                                              XML_ParserFree);
    XML_SetUserData(parser.get(), &entries);
    XML_SetStartElementHandler(parser.get(), [](void* into, const char* name, const char** pairs) {
      XmlAttributes given;
      for (; *pairs != nullptr; pairs += 2) given[pairs[0]] = pairs[1];
      read_label_element(*static_cast<std::vector<CatalogueEntry>*>(into), name, std::move(given));
    });
    XML_Parse(parser.get(), text.data(), static_cast<int>(text.size()), 1);
  }
  return entries;
}

std::string squeezed(std::string_view name) {
  std::string key = ascii_lower(name);
  std::erase_if(key, [](char c) { return c == ' ' || c == '-' || c == '_'; });
  return key;
}

}  // namespace

LabelProduct find_label_product(const std::string& name) {
  const auto entries = read_label_catalogue();
  if (entries.empty())
    throw Failure("Sheets are known by name only while the glabels-data package is installed.");
  std::vector<std::string> names;
  std::map<std::string, const CatalogueEntry*> matches;
  for (const CatalogueEntry& entry : entries) {
    names.push_back(entry.brand + " " + entry.part);
    if (squeezed(names.back()) == squeezed(name) || squeezed(entry.part) == squeezed(name))
      matches[names.back()] = &entry;
  }
  if (matches.empty()) {
    const auto nearest = nearest_word(name, names);
    throw Failure(fmt::format("No sheet is called \"{}\".{}", clean_text(name, 60),
                              nearest ? " Did you mean \"" + *nearest + "\"?" : ""));
  }
  if (matches.size() > 1)
    throw Failure(
        fmt::format(R"(Several makers have such a sheet. Name one, as in "{}".)", matches.begin()->first));
  const CatalogueEntry* found = matches.begin()->second;
  for (std::set<const CatalogueEntry*> seen; !found->equivalent.empty() && seen.insert(found).second;) {
    const auto same = std::find_if(entries.begin(), entries.end(), [&](const CatalogueEntry& other) {
      return other.brand == found->brand && other.part == found->equivalent;
    });
    if (same != entries.end()) found = &*same;
  }
  LabelProduct product = found->product;
  if (product.sheet.corners.empty() || Rect::of(product.label).empty() ||
      Rect::of(product.sheet.paper).empty())
    throw Failure(
        fmt::format("The layout of \"{}\" is not known. Give its measures instead.", matches.begin()->first));
  std::sort(product.sheet.corners.begin(), product.sheet.corners.end(),
            [](Point a, Point b) { return std::pair(a.y, a.x) < std::pair(b.y, b.x); });
  return product;
}

}  // namespace quire
