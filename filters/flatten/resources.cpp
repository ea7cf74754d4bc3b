#include "filters/flatten/resources.hpp"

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
  QPDFObjectHandle width = entry_in(mask, "/Width");
  QPDFObjectHandle height = entry_in(mask, "/Height");
  if (!width.isInteger() || !height.isInteger() || !entry_in(mask, "/Decode").isNull() ||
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

QPDFObjectHandle entry_in(QPDFObjectHandle object, const std::string& key) {
  if (object.isStream()) object = object.getDict();
  return object.isDictionary() && !key.empty() ? object.getKey(key) : QPDFObjectHandle::newNull();
}

TransparencySettings::TransparencySettings(const QPDFObjectHandle& state)
    : fill_alpha(alpha_in(entry_in(state, "/ca"))), stroke_alpha(alpha_in(entry_in(state, "/CA"))) {
  QPDFObjectHandle blend = entry_in(state, "/BM");
  if (blend.isArray() && blend.getArrayNItems() > 0) blend = blend.getArrayItem(0);
  if (blend.isName()) blends = blend.getName() != "/Normal" && blend.getName() != "/Compatible";
  if (QPDFObjectHandle mask = entry_in(state, "/SMask"); !mask.isNull()) masks = mask.isDictionary();
  for (const char* key : {"/TR", "/TR2"}) {
    if (QPDFObjectHandle function = entry_in(state, key); !function.isNull()) transfers = !function.isName();
  }
}

bool has_mask(QPDFObjectHandle image) {
  QPDFObjectHandle soft = entry_in(image, "/SMask");
  if (soft.isStream() && is_opaque_mask(soft)) image.getDict().removeKey("/SMask");
  QPDFObjectHandle hard = entry_in(image, "/Mask");
  return entry_in(image, "/SMask").isStream() || hard.isStream() || hard.isArray();
}

bool ResourceSurvey::finds(const QPDFObjectHandle& object, bool pictures_count) {
  // Pages often share one dictionary of resources.
  const QPDFObjectHandle shared = entry_in(object, "/Resources");
  const std::pair key((shared.isIndirect() ? shared : object).getObjGen(), pictures_count);
  if (const auto known = known_.find(key); known != known_.end()) return known->second;
  std::set<QPDFObjGen> seen;
  bool found = false;
  for (std::vector<QPDFObjectHandle> waiting{object}; !found && !waiting.empty();) {
    QPDFObjectHandle next = waiting.back();
    waiting.pop_back();
    if (next.isIndirect() && !seen.insert(next.getObjGen()).second) continue;
    const QPDFObjectHandle resources = entry_in(next, "/Resources");
    const auto states = members_of(entry_in(resources, "/ExtGState"));
    found = std::any_of(states.begin(), states.end(), sets_transparency) ||
            !members_of(entry_in(resources, "/Shading")).empty() || !entry_in(next, "/Shading").isNull() ||
            (pictures_count && !entry_in(next, "/PatternType").isNull()) ||
            (entry_in(next, "/Subtype").isNameAndEquals("/Image") && (pictures_count || has_mask(next)));
    if (resources.isIndirect() && !seen.insert(resources.getObjGen()).second) continue;
    for (const char* kind : {"/XObject", "/Pattern", "/Font"}) {
      const auto more = members_of(entry_in(resources, kind));
      waiting.insert(waiting.end(), more.begin(), more.end());
    }
  }
  if (key.first.isIndirect()) known_[key] = found;
  return found;
}

}  // namespace quire
