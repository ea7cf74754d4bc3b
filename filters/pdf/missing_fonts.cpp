#include "filters/pdf/missing_fonts.hpp"

#include <cairo.h>
#include <fmt/core.h>
#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <qpdf/QPDF.hh>
#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "core/ticket/report.hpp"
#include "filters/pdf/cmap.hpp"
#include "filters/pdf/compact_font.hpp"
#include "filters/pdf/syntax.hpp"
#include "filters/pdf_objects/entry.hpp"
#include "filters/pdf_objects/used_resources.hpp"
#include "overlay/draw/typesetter.hpp"

namespace quire {
namespace {

/// Adobe's CMaps and character collections, from the poppler-data package.
constexpr const char* adobe_tables = "/usr/share/poppler";
constexpr std::size_t largest_cmap = 16 << 20;
constexpr double em = 1000;

std::string name_in(QPDFObjectHandle value) {
  return value.isName() ? value.getName().substr(1) : value.isString() ? value.getStringValue() : "";
}

/// Whether a name from a document can be used as that of a file.
bool is_plain_name(const std::string& name) {
  return !name.empty() && name.size() < 60 &&
         std::all_of(
             name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) != 0 || c == '-'; });
}

std::string predefined_cmap(const std::string& name) {
  if (name.starts_with("Identity"))
    return "begincodespacerange <0000> <ffff> endcodespacerange begincidrange <0000> <ffff> 0 endcidrange";
  std::error_code ignored;
  for (const auto& folder :
       std::filesystem::directory_iterator(std::filesystem::path(adobe_tables) / "cMap", ignored)) {
    if (is_plain_name(name) && std::filesystem::exists(folder.path() / name, ignored))
      return read_file(folder.path() / name, largest_cmap);
  }
  return "";
}

CharacterMap cmap_of(QPDFObjectHandle value) {
  CharacterMap map;
  if (value.isStream()) {
    map.read(predefined_cmap(name_in(value.getDict().getKey("/UseCMap"))), predefined_cmap);
    map.read(decoded_content(value).value_or("").substr(0, largest_cmap), predefined_cmap);
  } else {
    map.read(predefined_cmap(name_in(value)), predefined_cmap);
  }
  return map;
}

/// The character of each CID, or nothing for a collection that is not one of Adobe's.
std::vector<char32_t> characters_of(const std::string& ordering) {
  std::vector<char32_t> characters;
  if (!is_plain_name(ordering)) return characters;
  std::ifstream table(fmt::format("{}/cidToUnicode/Adobe-{}", adobe_tables, ordering));
  for (std::string line; std::getline(table, line);)
    characters.push_back(static_cast<char32_t>(std::strtoul(line.c_str(), nullptr, 16)));
  return characters;
}

/// Punctuation has forms of its own in vertical writing.
char32_t vertical_form(char32_t character) {
  constexpr std::u32string_view across = U"、。，（）｛｝〔〕【】《》〈〉「」『』［］…ー—";
  constexpr std::u32string_view down = U"︑︒︐︵︶︷︸︹︺︻︼︽︾︿﹀﹁﹂﹃﹄﹇﹈︙︱︱";
  const auto at = across.find(character);
  return at == std::u32string_view::npos ? character : down[at];
}

TextStyle replacement_for(QPDFObjectHandle font, const std::string& ordering) {
  const std::string name = ascii_lower(name_in(font.getKey("/BaseFont")));
  const auto named = [&](std::initializer_list<const char*> parts) {
    return std::any_of(parts.begin(), parts.end(),
                       [&](const char* part) { return name.find(part) != std::string::npos; });
  };
  QPDFObjectHandle flags = entry_of(font.getKey("/FontDescriptor"), "/Flags");
  const bool serif =
      !named({"goth", "kaku", "hei-", "simhei", "yahei", "jhenghei", "dotum", "gulim", "sans", "arial"}) &&
      (named({"min", "song", "sung", "simsun", "myeong", "batang", "times", "serif"}) ||
       (flags.isInteger() && (flags.getIntValue() & 2) != 0));
  const std::map<std::string, std::string> regions{
      {"Japan1", "JP"}, {"GB1", "SC"}, {"CNS1", "TC"}, {"Korea1", "KR"}};
  const std::string family =
      regions.contains(ordering)
          ? fmt::format("Noto {} CJK {}", serif ? "Serif" : "Sans", regions.at(ordering))
      : named({"cour", "mono"}) ? "Courier"
      : serif                   ? "Times"
                                : "Helvetica";
  return {family + "," + (named({"bold"}) ? " Bold" : "") + (named({"italic", "oblique"}) ? " Italic" : ""),
          em};
}

/// Reads a CID's advance from /W and /DW (ISO 32000-1 section 9.7.4.3).
class Advances {
 public:
  explicit Advances(QPDFObjectHandle font) : usual_(number_or(font.getKey("/DW"), em)) {
    auto items =
        font.getKey("/W").isArray() ? font.getKey("/W").getArrayAsVector() : std::vector<QPDFObjectHandle>{};
    for (std::size_t at = 0; at + 1 < items.size(); at += items[at + 1].isArray() ? 2 : 3) {
      double cid = number_or(items[at], 0);
      if (items[at + 1].isArray()) {
        for (const auto& width : items[at + 1].getArrayAsVector()) {
          ranges_[cid] = {cid, number_or(width, usual_)};
          ++cid;
        }
      } else if (at + 2 < items.size()) {
        ranges_[cid] = {number_or(items[at + 1], 0), number_or(items[at + 2], usual_)};
      }
    }
  }

  [[nodiscard]] double of(std::uint32_t cid) const {
    const auto after = ranges_.upper_bound(cid);
    if (after == ranges_.begin()) return usual_;
    const auto [last, advance] = std::prev(after)->second;
    return cid <= last ? advance : usual_;
  }

 private:
  static double number_or(QPDFObjectHandle value, double otherwise) {
    return value.isNumber() ? std::clamp(value.getNumericValue(), 0.0, 65535.0) : otherwise;
  }

  double usual_;
  std::map<double, std::pair<double, double>> ranges_;
};

/// A letter that is wider than the document's is narrowed, and one that is narrower is centred.
Glyph glyph_from(const TextBlock& letter, double advance, cairo_t* canvas) {
  const double width = letter.size().width;
  const double scale = advance > 0 && width > advance ? advance / width : 1;
  const Matrix place{scale, 0, 0, -1, advance > 0 ? (advance - width * scale) / 2 : 0, letter.baseline()};
  cairo_new_path(canvas);
  letter.trace(canvas);
  const std::unique_ptr<cairo_path_t, decltype(&cairo_path_destroy)> path(cairo_copy_path(canvas),
                                                                          cairo_path_destroy);
  Glyph glyph{.advance = static_cast<int>(advance)};
  for (int at = 0; at < path->num_data; at += path->data[at].header.length) {
    const auto& header = path->data[at].header;
    if (header.type == CAIRO_PATH_CLOSE_PATH) continue;
    if (header.type == CAIRO_PATH_MOVE_TO || glyph.contours.empty()) glyph.contours.emplace_back();
    Glyph::Step& step = glyph.contours.back().emplace_back();
    for (int point = 1; point < header.length; ++point)
      step.push_back(place.apply(Point{path->data[at + point].point.x, path->data[at + point].point.y}));
  }
  std::erase_if(glyph.contours, [](const auto& contour) { return contour.size() < 2; });
  return glyph;
}

struct UsedCharacters {
  std::map<std::uint16_t, char32_t> by_cid;
  /// Whether the document leaves it open which letter some code stands for.
  bool guessed = false;
};

UsedCharacters used_characters(QPDFObjectHandle font, const std::string& ordering,
                               const ShownStrings& strings) {
  const CharacterMap encoding = cmap_of(font.getKey("/Encoding"));
  const CharacterMap unicode = cmap_of(font.getKey("/ToUnicode"));
  const auto collection = characters_of(ordering);
  const bool vertical = name_in(font.getKey("/Encoding")).ends_with('V');
  UsedCharacters used;
  for (const auto& [number, shown] : strings) {
    if (number != 0 && number != font.getObjectID()) continue;
    for (std::string_view rest : shown) {
      while (!rest.empty()) {
        const std::string_view before = rest;
        const std::uint32_t cid = encoding.take(rest).value_or(0);
        if (cid == 0 || cid > UINT16_MAX) continue;
        char32_t character = cid < collection.size() ? collection[cid] : 0;
        if (character == 0)
          character = unicode.value_of(before.substr(0, before.size() - rest.size())).value_or(0);
        if (character == 0 && collection.empty() && number == font.getObjectID()) {
          // Most TrueType fonts keep ASCII in order from their fourth glyph on.
          character = cid >= 3 && cid <= 97 ? cid + 29 : 0;
          used.guessed = true;
        }
        const bool is_letter =
            character > ' ' && character < 0x110000 && (character < 0xd800 || character > 0xdfff);
        used.by_cid[static_cast<std::uint16_t>(cid)] = !is_letter ? U' '
                                                       : vertical ? vertical_form(character)
                                                                  : character;
      }
    }
  }
  return used;
}

}  // namespace

void MissingFonts::supply(QPDFObjectHandle font) {
  QPDFObjectHandle descendants = font.getKey("/DescendantFonts");
  QPDFObjectHandle original =
      descendants.isArray() && descendants.getArrayNItems() > 0 ? descendants.getArrayItem(0) : descendants;
  if (!original.isDictionary()) return;
  for (const char* key : {"/FontFile", "/FontFile2", "/FontFile3"}) {
    if (entry_of(original.getKey("/FontDescriptor"), key).isStream()) return;
  }
  if (!strings_) strings_ = find_shown_strings(document_);
  QPDFObjectHandle system = original.getKey("/CIDSystemInfo");
  const std::string ordering = name_in(entry_of(system, "/Ordering"));
  const UsedCharacters used = used_characters(font, ordering, *strings_);

  const Typesetter typesetter;
  const TextStyle style = replacement_for(original, ordering);
  const Advances advances(original);
  const Surface nowhere(cairo_recording_surface_create(CAIRO_CONTENT_ALPHA, nullptr));
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> canvas(cairo_create(nowhere.get()), cairo_destroy);
  std::map<std::uint16_t, Glyph> glyphs;
  bool lacks_letters = false;
  for (const auto& [cid, character] : used.by_cid) {
    std::string text;
    append_character(text, character);
    const TextBlock letter = typesetter.set({text, style});
    lacks_letters = lacks_letters || letter.missing_glyphs() > 0;
    glyphs[cid] = glyph_from(letter, advances.of(cid), canvas.get());
  }
  if (used.guessed || lacks_letters) {
    report_warning(fmt::format(
        "The font {} is not embedded in the document, and some of its letters may be wrong or missing.",
        clean_text(name_in(original.getKey("/BaseFont")), 60)));
  }

  const std::string name = fmt::format("Replacement{}", ++supplied_);
  const Collection collection{"Adobe", is_plain_name(ordering) ? ordering : "Identity"};
  QPDFObjectHandle program = QPDFObjectHandle::newStream(&document_);
  program.replaceStreamData(deflate_bytes(compact_cid_font(name, collection, glyphs)),
                            QPDFObjectHandle::newName("/FlateDecode"), QPDFObjectHandle::newNull());
  program.getDict().replaceKey("/Subtype", QPDFObjectHandle::newName("/CIDFontType0C"));
  QPDFObjectHandle descriptor = QPDFObjectHandle::parse(
      fmt::format("<</Type/FontDescriptor/FontName/{}/Flags 4/FontBBox[-500 -500 1500 1500]/ItalicAngle 0"
                  "/Ascent 880/Descent -120/CapHeight 730/StemV 80>>",
                  name));
  descriptor.replaceKey("/FontFile3", program);
  // Another font may share the descendant, and show other characters.
  QPDFObjectHandle replacement =
      QPDFObjectHandle::parse(fmt::format("<</Type/Font/Subtype/CIDFontType0/BaseFont/{}/CIDSystemInfo<</"
                                          "Registry(Adobe)/Ordering({})/Supplement 0>>>>",
                                          name, collection.ordering));
  for (const char* key : {"/DW", "/W", "/DW2", "/W2"}) {
    if (original.hasKey(key)) replacement.replaceKey(key, original.getKey(key));
  }
  replacement.replaceKey("/FontDescriptor", document_.makeIndirectObject(descriptor));
  font.replaceKey("/DescendantFonts",
                  QPDFObjectHandle::newArray({document_.makeIndirectObject(replacement)}));
  font.replaceKey("/BaseFont", QPDFObjectHandle::newName("/" + name));
}

}  // namespace quire
