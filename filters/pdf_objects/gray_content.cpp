#include "filters/pdf_objects/gray_content.hpp"

#include <algorithm>
#include <set>
#include "filters/optimize/content/lexer.hpp"
#include "filters/pdf_objects/entry.hpp"
#include "filters/pdf_objects/used_resources.hpp"

namespace quire {
namespace {

QPDFObjectHandle resource_named(const QPDFObjectHandle& resources, const char* kind,
                                const std::string& name) {
  return entry_of(entry_of(resources, kind), name);
}

/// Three equal numbers are no grey in CIELAB, whose range starts below zero.
bool is_lab(QPDFObjectHandle profile) {
  QPDFObjectHandle range = profile.getKey("/Range");
  return range.isArray() && range.getArrayNItems() == 6 && range.getArrayItem(2).isNumber() &&
         range.getArrayItem(2).getNumericValue() < 0;
}

/// 1 for grey, 3 for RGB, 4 for CMYK and 0 for any other space.
long long channels_in(QPDFObjectHandle space) {
  if (space.isArray() && space.getArrayNItems() == 2) {
    QPDFObjectHandle profile = space.getArrayItem(1);
    if (profile.isStream() && profile.getDict().getKey("/N").isInteger())
      return is_lab(profile.getDict()) ? 0 : profile.getDict().getKey("/N").getIntValue();
    space = space.getArrayItem(0);
  }
  const std::string name = space.isName() ? space.getName() : "";
  return name.ends_with("Gray") ? 1 : name.ends_with("RGB") ? 3 : name == "/DeviceCMYK" ? 4 : 0;
}

/// A graphics state can give each colorant a transfer function of its own.
bool tints_grays(QPDFObjectHandle state) {
  return state.isDictionary() && (state.getKey("/TR").isArray() || state.getKey("/TR2").isArray());
}

class GrayReader {
 public:
  bool is_gray(const QPDFObjectHandle& streams, const QPDFObjectHandle& resources, int depth) {
    constexpr int deepest = 20;
    if (streams.isIndirect() && !seen_.insert(streams.getObjGen()).second) return true;
    const auto content = depth < deepest ? decoded_content(streams) : std::nullopt;
    if (!content) return false;
    ContentCommand command;
    for (ContentLexer lexer(*content); lexer.next(command);) {
      if (!is_gray(command, resources, depth)) return false;
    }
    return true;
  }

  bool is_gray_object(QPDFObjectHandle object, const QPDFObjectHandle& inherited, int depth) {
    if (!object.isStream()) return true;
    QPDFObjectHandle entries = object.getDict();
    if (entries.getKey("/Subtype").isNameAndEquals("/Image"))
      return entries.getKey("/ImageMask").unparse() == "true" ||
             channels_in(entries.getKey("/ColorSpace")) == 1;
    return is_gray(object, entries.hasKey("/Resources") ? entries.getKey("/Resources") : inherited,
                   depth + 1);
  }

 private:
  static bool sets_gray(const ContentCommand& command) {
    if (command.has_numbers(3))
      return command.number(0) == command.number(1) && command.number(1) == command.number(2);
    return command.has_numbers(1) || (command.has_numbers(4) && command.number(0) == 0 &&
                                      command.number(1) == 0 && command.number(2) == 0);
  }

  bool is_gray_font(QPDFObjectHandle font, const QPDFObjectHandle& inherited, int depth) {
    if (!font.isDictionary() || !font.getKey("/CharProcs").isDictionary() ||
        (font.isIndirect() && !seen_.insert(font.getObjGen()).second))
      return true;
    const auto glyphs = font.getKey("/CharProcs").getDictAsMap();
    return std::all_of(glyphs.begin(), glyphs.end(), [&](const auto& glyph) {
      return is_gray(glyph.second, font.hasKey("/Resources") ? font.getKey("/Resources") : inherited,
                     depth + 1);
    });
  }

  bool is_gray(const ContentCommand& command, const QPDFObjectHandle& resources, int depth) {
    switch (command.code) {
      case op("rg"):
      case op("RG"):
      case op("k"):
      case op("K"):
      case op("sc"):
      case op("SC"):
      case op("scn"):
      case op("SCN"):
        return sets_gray(command);
      case op("cs"):
      case op("CS"):
        return command.name() == "/DeviceGray" || command.name() == "/DeviceRGB" ||
               command.name() == "/DeviceCMYK" ||
               channels_in(resource_named(resources, "/ColorSpace", command.name())) > 0;
      case op("gs"):
        return !tints_grays(resource_named(resources, "/ExtGState", command.name()));
      case op("sh"):
        return false;
      case op("BI"):
        return command.entry("/IM") == "true" || command.entry("/CS") == "/G" ||
               command.entry("/CS") == "/DeviceGray";
      case op("Do"):
        return is_gray_object(resource_named(resources, "/XObject", command.name()), resources, depth);
      case op("Tf"):
        return command.shape == "/n" &&
               is_gray_font(resource_named(resources, "/Font", name_bytes(command.operands[0].text)),
                            resources, depth);
      default:
        return true;
    }
  }

  std::set<QPDFObjGen> seen_;
};

}  // namespace

bool is_plainly_gray(QPDFObjectHandle source) {
  try {
    GrayReader reader;
    return source.isStream() ? reader.is_gray_object(source, QPDFObjectHandle::newNull(), 0)
                             : reader.is_gray(source.getKey("/Contents"), source.getKey("/Resources"), 0);
  } catch (const std::exception&) {
    // The content is unclear, damaged or too large to hold.
    return false;
  }
}

}  // namespace quire
