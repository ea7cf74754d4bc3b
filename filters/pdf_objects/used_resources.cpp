#include "filters/pdf_objects/used_resources.hpp"
#include "filters/pdf_objects/entry.hpp"

#include <qpdf/Pl_String.hh>
#include <qpdf/QPDFObjectHandle.hh>

#include <algorithm>
#include <array>
#include <set>

namespace quire {
namespace {

constexpr std::array bulky_kinds{"/XObject", "/Font", "/Pattern", "/Shading", "/ExtGState"};

/// All that could be a name, inside strings and images too: keeping too much does no harm.
std::set<std::string> names_in(const std::string& content) {
  using namespace std::string_view_literals;
  std::set<std::string> names;
  for (std::size_t at = content.find('/'); at != std::string::npos;) {
    const std::size_t end = content.find_first_of(" \t\r\n\f\0/[]<>(){}%"sv, at + 1);
    std::string name = content.substr(at, end - at);
    const auto is_hex = [&](std::size_t i) {
      return i < name.size() && std::isxdigit(static_cast<unsigned char>(name[i])) != 0;
    };
    for (std::size_t hash = 0; (hash = name.find('#', hash)) != std::string::npos; ++hash) {
      if (is_hex(hash + 1) && is_hex(hash + 2))
        name.replace(hash, 3, 1, static_cast<char>(std::stoi(name.substr(hash + 1, 2), nullptr, 16)));
    }
    names.insert(std::move(name));
    at = content.find('/', end);
  }
  return names;
}

/// An old form or Type 3 font with no resources of its own uses its page's.
bool borrows_resources(QPDFObjectHandle resource) {
  QPDFObjectHandle entries = resource.isStream() ? resource.getDict() : resource;
  if (!entries.isDictionary() || entries.hasKey("/Resources")) return false;
  return entries.getKey("/Subtype").isNameAndEquals("/Form") ||
         entries.getKey("/Subtype").isNameAndEquals("/Type3");
}

/// Finds the names that forms and Type 3 fonts use but do not list. That is against the standard, but readers
/// look for such a name in the resources of whatever draws the form.
class UnlistedNames {
 public:
  /// Looks into those of `resources` that `names` has.
  void search(const QPDFObjectHandle& resources, const std::set<std::string>& names, int depth = 0) {
    constexpr int deepest = 20;
    for (const char* kind : {"/XObject", "/Font", "/Pattern"}) {
      for (const auto& name : names) {
        QPDFObjectHandle resource = entry_of(entry_of(resources, kind), name);
        if (depth < deepest && (!resource.isIndirect() || seen_.insert(resource.getObjGen()).second))
          read(resource, depth);
      }
    }
  }

  std::set<std::string> found;

 private:
  void read(QPDFObjectHandle resource, int depth) {
    QPDFObjectHandle own = entry_of(resource, "/Resources");
    if (own.isNull()) return;
    QPDFObjectHandle streams = QPDFObjectHandle::newArray();
    if (resource.isStream()) streams.appendItem(resource);
    if (QPDFObjectHandle glyphs = entry_of(resource, "/CharProcs"); glyphs.isDictionary()) {
      for (const auto& [name, glyph] : glyphs.getDictAsMap()) streams.appendItem(glyph);
    }
    const auto names = names_in(decoded_content(streams).value_or(""));
    for (const auto& name : names) {
      const auto lists = [&](const char* kind) { return !entry_of(entry_of(own, kind), name).isNull(); };
      if (std::none_of(bulky_kinds.begin(), bulky_kinds.end(), lists)) found.insert(name);
    }
    search(own, names, depth + 1);
  }

  std::set<QPDFObjGen> seen_;
};

}  // namespace

std::optional<std::string> decoded_content(QPDFObjectHandle streams) {
  std::string content;
  for (QPDFObjectHandle stream : streams.isArray() ? streams.getArrayAsVector() : std::vector{streams}) {
    if (!stream.isStream()) continue;
    Pl_String pipe("content", nullptr, content);
    bool filterable = false;
    // Like a viewer, this keeps what a damaged stream gives before the damage.
    stream.pipeStreamData(&pipe, &filterable, 0, qpdf_dl_specialized, true);
    if (!filterable && stream.getDict().hasKey("/Filter") &&
        !stream.pipeStreamData(nullptr, 0, qpdf_dl_specialized, true))
      return std::nullopt;
    content += '\n';
  }
  return content;
}

QPDFObjectHandle used_resources(QPDFObjectHandle resources, const QPDFObjectHandle& streams) {
  const auto listed = [&](const char* kind) { return resources.getKey(kind).isDictionary(); };
  if (!resources.isDictionary() || std::none_of(bulky_kinds.begin(), bulky_kinds.end(), listed))
    return resources;
  const auto content = decoded_content(streams);
  if (!content) return resources;
  auto names = names_in(*content);
  UnlistedNames unlisted;
  unlisted.search(resources, names);
  names.merge(unlisted.found);
  QPDFObjectHandle used = resources.shallowCopy();
  for (const char* kind : bulky_kinds) {
    if (!listed(kind)) continue;
    QPDFObjectHandle kept = QPDFObjectHandle::newDictionary();
    for (const auto& name : names) {
      if (!resources.getKey(kind).hasKey(name)) continue;
      QPDFObjectHandle resource = resources.getKey(kind).getKey(name);
      if (borrows_resources(resource)) return resources;
      kept.replaceKey(name, resource);
    }
    used.replaceKey(kind, kept);
  }
  return used;
}

}  // namespace quire
