#include "filters/optimize/document/stream_resources.hpp"

#include <algorithm>
#include <cmath>

#include "filters/optimize/content/lexer.hpp"
#include "filters/optimize/document/fonts.hpp"
#include "filters/pdf_objects/entry.hpp"

namespace quire {
namespace {

/// Keeps memory bounded in a job of many documents, each with fonts of its own.
constexpr std::size_t most_cached_fonts = 256;

const std::map<std::string, Slot>& ext_g_state_slots() {
  static const std::map<std::string, Slot> table{{"/LW", Slot::line_width},
                                                 {"/LC", Slot::line_cap},
                                                 {"/LJ", Slot::line_join},
                                                 {"/ML", Slot::miter_limit},
                                                 {"/D", Slot::dash},
                                                 {"/ca", Slot::fill_alpha},
                                                 {"/CA", Slot::stroke_alpha},
                                                 {"/BM", Slot::blend_mode},
                                                 {"/SMask", Slot::soft_mask},
                                                 {"/AIS", Slot::alpha_is_shape},
                                                 {"/op", Slot::fill_overprint},
                                                 {"/OP", Slot::stroke_overprint},
                                                 {"/OPM", Slot::overprint_mode},
                                                 {"/SA", Slot::stroke_adjust},
                                                 {"/SM", Slot::smoothness}};
  return table;
}

/// The number that SlotValue asks for, or unknown for a value that a renderer might pass over.
double slot_number(Slot slot, QPDFObjectHandle value) {
  const double number = number_of(value);
  const auto if_sound = [](bool sound, double result) { return sound ? result : unknown_number; };
  switch (slot) {
    case Slot::line_width:
    case Slot::smoothness:
      return if_sound(number >= 0, number);
    case Slot::miter_limit:
      return if_sound(number >= 1, number);
    case Slot::line_cap:
    case Slot::line_join:
    case Slot::overprint_mode:
      return if_sound(value.isInteger() && number >= 0 && number <= 2, number);
    case Slot::fill_alpha:
    case Slot::stroke_alpha:
      return if_sound(number >= 0 && number <= 1, number == 1 ? 0 : 1);
    case Slot::soft_mask:
      return if_sound(name_of(value) == "/None", 0);
    case Slot::dash:
      return if_sound(value.unparseResolved() == "[ [ ] 0 ]", 0);
    case Slot::blend_mode: {
      constexpr std::string_view modes =
          "/Normal/Multiply/Screen/Overlay/Darken/Lighten/ColorDodge/ColorBurn/HardLight/SoftLight"
          "/Difference/Exclusion/Hue/Saturation/Color/Luminosity/";
      const auto found = modes.find(name_of(value) + '/');
      return if_sound(value.isName() && found != std::string_view::npos, found == 0 ? 0 : 1);
    }
    default:
      return value.isBool() ? static_cast<double>(value.getBoolValue()) : unknown_number;
  }
}

bool is_stencil(const QPDFObjectHandle& image) {
  return entry_of(image, "/ImageMask").unparseResolved() == "true" ||
         entry_of(image, "/IM").unparseResolved() == "true";
}

bool is_opaque_image(const QPDFObjectHandle& image) {
  const auto has = [&](const char* key) { return !entry_of(image, key).isNull(); };
  // JPEG 2000 data may carry its own alpha.
  return !std::ranges::any_of(std::array{"/SMask", "/Mask", "/SMaskInData", "/OC"}, has) &&
         has("/ColorSpace") &&
         entry_of(image, "/ColorSpace").unparseResolved().find("/None") == std::string::npos &&
         entry_of(image, "/Filter").unparseResolved().find("/JPXDecode") == std::string::npos;
}

}  // namespace

const FontFacts* StreamResources::font(const std::string& name) {
  const auto [named, added] = named_fonts_.try_emplace(name);
  if (!added) return named->second.get();
  QPDFObjectHandle object = find("/Font", name);
  const std::string identity = object.unparse();
  if (cache_.fonts.size() >= most_cached_fonts) cache_.fonts.clear();
  const auto [cached, fresh] = cache_.fonts.try_emplace(identity);
  if (auto facts = fresh ? measure_font(object) : std::nullopt) {
    facts->identity = identity;
    cached->second = std::make_shared<const FontFacts>(std::move(*facts));
  }
  named->second = cached->second;
  return named->second.get();
}

std::optional<ExtGStateFacts> StreamResources::ext_g_state(const std::string& name) {
  QPDFObjectHandle object = find("/ExtGState", name);
  if (!object.isDictionary()) return {};
  if (object.hasKey("/Font") && !entry_of(object, "/SMask").isDictionary()) return {};
  auto entries = object.getDictAsMap();
  std::erase_if(entries, [](auto pair) { return pair.first == "/Type" || pair.second.isNull(); });
  if (entries.contains("/OP")) entries.try_emplace("/op", entries["/OP"]);
  ExtGStateFacts facts{.sets_intent = entries.contains("/RI") || entries.contains("/UseBlackPtComp")};
  for (auto& [key, value] : entries) {
    const auto slot = ext_g_state_slots().find(key);
    if (slot == ext_g_state_slots().end()) {
      facts.pinned = true;
      continue;
    }
    const double number = slot_number(slot->second, value);
    facts.pinned = facts.pinned || std::isnan(number);
    facts.values.push_back({slot->second, value.unparseResolved(), number});
  }
  return facts;
}

std::optional<XObjectFacts> StreamResources::x_object(const std::string& name) {
  using Kind = XObjectFacts::Kind;
  QPDFObjectHandle object = find("/XObject", name);
  const std::string type = object.isStream() ? name_of(entry_of(object, "/Subtype")) : "";
  if (type == "/Image" && is_stencil(object)) return XObjectFacts{Kind::stencil};
  if (type == "/Image") return XObjectFacts{is_opaque_image(object) ? Kind::opaque_image : Kind::other_image};
  if (type != "/Form") return {};
  return XObjectFacts{Kind::form,
                      rectangle_of(entry_of(object, "/BBox")).mapped(matrix_of(entry_of(object, "/Matrix")))};
}

bool StreamResources::changes_intent(const std::string& name) {
  QPDFObjectHandle object = find("/XObject", name);
  if (!object.isStream()) return true;
  if (name_of(entry_of(object, "/Subtype")) == "/Image")
    return is_stencil(object) && !entry_of(object, "/Intent").isNull();
  // A form that draws itself is taken to.
  const auto [known, fresh] = cache_.changes_intent.try_emplace(object.getObjGen(), true);
  if (const auto content = fresh ? decoded_content(object, largest_content) : std::nullopt)
    known->second = StreamResources(entry_of(object, "/Resources"), cache_).holds_change_of_intent(*content);
  return known->second;
}

bool StreamResources::holds_change_of_intent(const std::string& content) {
  ContentLexer lexer(content);
  try {
    for (ContentCommand command; lexer.next(command);) {
      const std::string name = command.name();
      if (command.code == op("ri") || (command.code == op("BI") && command.has_name("/Intent")) ||
          (command.code == op("Do") && changes_intent(name)) ||
          (command.code == op("gs") &&
           ext_g_state(name).value_or(ExtGStateFacts{.sets_intent = true}).sets_intent))
        return true;
    }
  } catch (const UnclearContent&) {
    return true;
  }
  return false;
}

std::optional<int> StreamResources::color_components(const std::string& name) {
  QPDFObjectHandle space = find("/ColorSpace", name);
  const auto parts = space.isArray() ? members_of(space) : std::vector{space};
  const std::string family = parts.empty() ? "" : name_of(parts[0]);
  if (family == "/DeviceRGB") return 3;
  if (family == "/DeviceCMYK") return 4;
  if (family == "/DeviceGray") return 1;
  if (parts.size() < 2) return {};
  if (family == "/CalGray" || family == "/Indexed" || family == "/Separation") return 1;
  if (family == "/CalRGB" || family == "/Lab") return 3;
  if (family == "/DeviceN") return static_cast<int>(members_of(parts[1]).size());
  const double count = number_of(entry_of(parts[1], "/N"));
  if (family == "/ICCBased" && (count == 1 || count == 3 || count == 4)) return static_cast<int>(count);
  return {};
}

}  // namespace quire
