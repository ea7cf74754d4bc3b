#include "filters/pdf_objects/gray_content.hpp"

#include <algorithm>
#include <map>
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

int channels_in_device_space(std::string_view name) {
  return name == "/DeviceGray" ? 1 : name == "/DeviceRGB" ? 3 : name == "/DeviceCMYK" ? 4 : 0;
}

bool is_gray_rgb(const ContentCommand& command) {
  return command.has_numbers(3) && command.number(0) == command.number(1) &&
         command.number(1) == command.number(2);
}

bool is_black_ink(const ContentCommand& command) {
  return command.has_numbers(4) && command.number(0) == 0 && command.number(1) == 0 && command.number(2) == 0;
}

/// A graphics state can give each colorant a transfer function of its own.
bool tints_grays(const QPDFObjectHandle& state) {
  return entry_of(state, "/TR").isArray() || entry_of(state, "/TR2").isArray();
}

class GrayReader {
 public:
  bool is_gray(const QPDFObjectHandle& streams, const QPDFObjectHandle& resources, int depth) {
    constexpr int deepest = 20;
    if (streams.isIndirect() && !seen_.insert(streams.getObjGen()).second) return true;
    const auto content = depth < deepest ? decoded_content(streams) : std::nullopt;
    if (!content) return false;
    for (const char* name : {"/DefaultGray", "/DefaultRGB", "/DefaultCMYK"}) {
      QPDFObjectHandle replacement = resource_named(resources, "/ColorSpace", name);
      if (!replacement.isNull() && channels_in(replacement) == 0) return false;
    }
    ContentCommand command;
    for (ContentLexer lexer(*content); lexer.next(command);) {
      if (!is_gray(command, resources, depth)) return false;
    }
    return true;
  }

  bool is_gray_object(QPDFObjectHandle object, const QPDFObjectHandle& inherited, int depth) {
    // A reader may find an object that is missing here in the resources of the page.
    if (!object.isStream()) return false;
    QPDFObjectHandle entries = object.getDict();
    if (entries.getKey("/Subtype").isNameAndEquals("/Image"))
      return entries.getKey("/ImageMask").unparse() == "true" ||
             channels_in(entries.getKey("/ColorSpace")) == 1;
    return is_gray(object, entries.hasKey("/Resources") ? entries.getKey("/Resources") : inherited,
                   depth + 1);
  }

 private:
  /// 1 for grey, 3 for RGB and 4 for CMYK. It is 0 for any space in which equal numbers need not be neutral.
  int channels_in(QPDFObjectHandle space) {
    if (space.isArray() && space.getArrayNItems() == 2) {
      if (space.getArrayItem(0).isNameAndEquals("/ICCBased"))
        return channels_in_profile(space.getArrayItem(1));
      return space.getArrayItem(0).isNameAndEquals("/CalGray") ? 1 : 0;
    }
    return space.isName() ? channels_in_device_space(space.getName()) : 0;
  }

  /// The profile's own header says what its colours are, whatever the PDF says.
  int channels_in_profile(QPDFObjectHandle profile) {
    if (!profile.isStream()) return 0;
    const auto [known, is_new] = profiles_.try_emplace(profile.getObjGen(), 0);
    if (is_new) {
      constexpr std::size_t signature_offset = 16;
      const std::string signature = decoded_content(profile).value_or("").substr(signature_offset, 4);
      known->second = signature == "GRAY" ? 1 : signature == "RGB " ? 3 : signature == "CMYK" ? 4 : 0;
    }
    return known->second;
  }

  bool selects_plain_space(const std::string& name, const QPDFObjectHandle& resources) {
    const int of_device = channels_in_device_space(name);
    const int channels =
        of_device > 0 ? of_device : channels_in(resource_named(resources, "/ColorSpace", name));
    has_cmyk_space_ = has_cmyk_space_ || channels == 4;
    return channels > 0;
  }

  bool is_gray_state(const QPDFObjectHandle& state, const QPDFObjectHandle& resources, int depth) {
    QPDFObjectHandle font = entry_of(state, "/Font");
    return !tints_grays(state) && (!font.isArray() || is_gray_font(font.getArrayItem(0), resources, depth));
  }

  bool is_gray_font(QPDFObjectHandle font, const QPDFObjectHandle& inherited, int depth) {
    if (!font.isDictionary()) return false;
    if (!font.getKey("/CharProcs").isDictionary() ||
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
        return is_gray_rgb(command);
      case op("k"):
      case op("K"):
        return is_black_ink(command);
      case op("sc"):
      case op("SC"):
      case op("scn"):
      case op("SCN"):
        return command.has_numbers(1) || is_gray_rgb(command) || (has_cmyk_space_ && is_black_ink(command));
      case op("cs"):
      case op("CS"):
        return selects_plain_space(command.name(), resources);
      case op("gs"):
        return is_gray_state(resource_named(resources, "/ExtGState", command.name()), resources, depth);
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
  std::map<QPDFObjGen, int> profiles_;
  bool has_cmyk_space_ = false;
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
