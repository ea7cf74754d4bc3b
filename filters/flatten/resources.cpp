#include "filters/flatten/resources.hpp"
#include "filters/pdf_objects/entry.hpp"

#include <algorithm>
#include <qpdf/Buffer.hh>
#include <set>
#include <vector>

namespace quire {
namespace {

std::optional<double> alpha_in(QPDFObjectHandle value) {
  return value.isNumber() ? std::optional(value.getNumericValue()) : std::nullopt;
}

bool sets_transparency(const QPDFObjectHandle& state) {
  const TransparencySettings set(state);
  return set.fill_alpha.value_or(1) < 1 || set.stroke_alpha.value_or(1) < 1 || set.blends.value_or(false) ||
         set.masks.value_or(false) || set.transfers.value_or(false);
}

bool is_opaque_mask(QPDFObjectHandle mask) {
  constexpr long long most_pixels_read = 40'000'000;
  QPDFObjectHandle width = entry_of(mask, "/Width");
  QPDFObjectHandle height = entry_of(mask, "/Height");
  if (!width.isInteger() || !height.isInteger() || !entry_of(mask, "/Decode").isNull() ||
      width.getNumericValue() * height.getNumericValue() > most_pixels_read)
    return false;
  try {
    const auto data = mask.getStreamData();
    const std::string_view levels(reinterpret_cast<const char*>(data->getBuffer()), data->getSize());
    return !levels.empty() && levels.find_first_not_of('\xff') == std::string_view::npos;
  } catch (const std::runtime_error&) {
    return false;  // qpdf cannot decode it, so it may be anything.
  }
}

std::vector<QPDFObjectHandle> members_of(QPDFObjectHandle dictionary) {
  std::vector<QPDFObjectHandle> members;
  if (!dictionary.isDictionary()) return members;
  for (const auto& [key, member] : dictionary.getDictAsMap()) members.push_back(member);
  return members;
}

}  // namespace

TransparencySettings::TransparencySettings(const QPDFObjectHandle& state)
    : fill_alpha(alpha_in(entry_of(state, "/ca"))), stroke_alpha(alpha_in(entry_of(state, "/CA"))) {
  QPDFObjectHandle blend = entry_of(state, "/BM");
  if (blend.isArray() && blend.getArrayNItems() > 0) blend = blend.getArrayItem(0);
  if (blend.isName()) blends = blend.getName() != "/Normal" && blend.getName() != "/Compatible";
  if (QPDFObjectHandle mask = entry_of(state, "/SMask"); !mask.isNull()) masks = mask.isDictionary();
  for (const char* key : {"/TR", "/TR2"}) {
    if (QPDFObjectHandle function = entry_of(state, key); !function.isNull()) transfers = !function.isName();
  }
}

bool has_mask(QPDFObjectHandle image) {
  QPDFObjectHandle soft = entry_of(image, "/SMask");
  if (soft.isStream() && is_opaque_mask(soft)) image.getDict().removeKey("/SMask");
  QPDFObjectHandle hard = entry_of(image, "/Mask");
  return entry_of(image, "/SMask").isStream() || hard.isStream() || hard.isArray();
}

bool ResourceSurvey::finds(const QPDFObjectHandle& object, bool pictures_count) {
  // Pages often share one dictionary of resources.
  const QPDFObjectHandle shared = entry_of(object, "/Resources");
  const std::pair key((shared.isIndirect() ? shared : object).getObjGen(), pictures_count);
  if (const auto known = known_.find(key); known != known_.end()) return known->second;
  std::set<QPDFObjGen> seen;
  bool found = false;
  for (std::vector<QPDFObjectHandle> waiting{object}; !found && !waiting.empty();) {
    QPDFObjectHandle next = waiting.back();
    waiting.pop_back();
    if (next.isIndirect() && !seen.insert(next.getObjGen()).second) continue;
    const QPDFObjectHandle resources = entry_of(next, "/Resources");
    const auto states = members_of(entry_of(resources, "/ExtGState"));
    found = std::any_of(states.begin(), states.end(), sets_transparency) ||
            !members_of(entry_of(resources, "/Shading")).empty() || !entry_of(next, "/Shading").isNull() ||
            (pictures_count && !entry_of(next, "/PatternType").isNull()) ||
            (entry_of(next, "/Subtype").isNameAndEquals("/Image") && (pictures_count || has_mask(next)));
    if (resources.isIndirect() && !seen.insert(resources.getObjGen()).second) continue;
    for (const char* kind : {"/XObject", "/Pattern", "/Font"}) {
      const auto more = members_of(entry_of(resources, kind));
      waiting.insert(waiting.end(), more.begin(), more.end());
    }
  }
  if (key.first.isIndirect()) known_[key] = found;
  return found;
}

}  // namespace quire
