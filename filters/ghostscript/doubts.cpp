#include "filters/ghostscript/doubts.hpp"

#include <algorithm>
#include <map>
#include "core/base/keywords.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

/// Forms within forms go no deeper than this in a real document.
constexpr int deepest_survey = 60;

bool has_filter(QPDFObjectHandle stream, const std::string& name) {
  return stream.getKey("/Filter").isOrHasName(name);
}

bool has_members(QPDFObjectHandle dictionary, const std::string& key) {
  return dictionary.isDictionary() && dictionary.getKey(key).isDictionary() &&
         !dictionary.getKey(key).getKeys().empty();
}

bool is_embedded(QPDFObjectHandle font) {
  QPDFObjectHandle descriptor = font.getKey("/FontDescriptor");
  return descriptor.isDictionary() && (descriptor.hasKey("/FontFile") || descriptor.hasKey("/FontFile2") ||
                                       descriptor.hasKey("/FontFile3"));
}

PageSurvey judge(QPDFObjectHandle dictionary) {
  QPDFObjectHandle kind = dictionary.getKey("/Subtype");
  if (!kind.isName()) return {};
  const std::string name = kind.getName();
  // Ghostscript takes the depth and the channels of a JPEG 2000 picture from the dictionary, which may lie.
  if (name == "/Image")
    return {.needs_second_engine = has_filter(dictionary, "/JPXDecode"),
            .has_fax = has_filter(dictionary, "/CCITTFaxDecode") || has_filter(dictionary, "/JBIG2Decode")};
  // It keeps a glyph as one bit for each pixel, which loses masks and transparency.
  if (name == "/Type3") {
    QPDFObjectHandle resources = dictionary.getKey("/Resources");
    return {.needs_second_engine = has_members(resources, "/XObject") || has_members(resources, "/Pattern")};
  }
  const bool is_cid_font = name == "/CIDFontType0" || name == "/CIDFontType2";
  const bool is_font = is_cid_font || name == "/Type1" || name == "/MMType1" || name == "/TrueType";
  if (!is_font || is_embedded(dictionary)) return {};
  return {.needs_second_engine = is_cid_font, .lacks_a_font = true};
}

class Surveyor {
 public:
  PageSurvey visit(const QPDFObjectHandle& object, int depth = 0) {
    if (depth > deepest_survey) return {};
    if (!object.isIndirect()) return look_inside(object, depth);
    const auto [known, is_new] = seen_.try_emplace(object.getObjGen());
    if (is_new) known->second = look_inside(object, depth);
    return known->second;
  }

 private:
  PageSurvey look_inside(QPDFObjectHandle object, int depth) {
    if (object.isStream()) object = object.getDict();
    PageSurvey found = object.isDictionary() ? judge(object) : PageSurvey{};
    const auto add = [&](const QPDFObjectHandle& part) {
      const PageSurvey more = visit(part, depth + 1);
      found.needs_second_engine = found.needs_second_engine || more.needs_second_engine;
      found.lacks_a_font = found.lacks_a_font || more.lacks_a_font;
      found.has_fax = found.has_fax || more.has_fax;
    };
    if (object.isArray()) {
      for (const auto& item : object.getArrayAsVector()) add(item);
    } else if (object.isDictionary()) {
      for (const auto& [key, member] : object.getDictAsMap()) {
        if (key != "/Widths" && key != "/W" && key != "/CharProcs" && key != "/Encoding") add(member);
      }
    }
    return found;
  }

  std::map<QPDFObjGen, PageSurvey> seen_;
};

/// Programs write these slips all the time, and every reader draws such a page in the same way.
bool is_harmless(std::string_view complaint) {
  const auto harmless =
      spelled("more Q than q", "more q than Q", "garbage left on stack", "text block", "inherited a resource",
              "missing /CS", "missing a required /Type", "badly escaped name", "degenerate text matrix",
              "both ImageMask and ColorSpace", "halftone");
  return std::any_of(harmless.begin(), harmless.end(),
                     [&](std::string_view part) { return complaint.find(part) != std::string_view::npos; });
}

}  // namespace

std::vector<PageSurvey> survey_pages(QPDF& document) {
  Surveyor surveyor;
  std::vector<PageSurvey> pages;
  for (QPDFObjectHandle page : document.getAllPages())
    pages.push_back(surveyor.visit(page.getKey("/Resources")));
  return pages;
}

bool admits_fault(std::string_view messages, bool lacks_a_font) {
  bool in_list = false;
  for (const auto& line : split(messages, '\n')) {
    if (in_list && line.starts_with('\t')) {
      if (!is_harmless(line)) return true;
      continue;
    }
    in_list = line.find("encountered at least once") != std::string::npos;
    // If every font is embedded, then one of them could not be read.
    if (!lacks_a_font && line.starts_with("Loading font")) return true;
    for (const std::string_view sign : {"Output may be incorrect", "openjpeg error", "jbig2dec FATAL"}) {
      if (line.find(sign) != std::string::npos) return true;
    }
  }
  return false;
}

}  // namespace quire
