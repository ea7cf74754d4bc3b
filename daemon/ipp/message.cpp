#include "daemon/ipp/message.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <cstring>
#include <stdexcept>

#include "core/base/raw_value.hpp"
#include "core/ipp/bytes.hpp"

namespace quire {
namespace {

constexpr std::size_t header_bytes = 8;

std::string value_text(ipp_attribute_t* attribute, int index) {
  switch (ippGetValueTag(attribute)) {
    case IPP_TAG_INTEGER:
    case IPP_TAG_ENUM:
      return std::to_string(ippGetInteger(attribute, index));
    case IPP_TAG_BOOLEAN:
      return ippGetBoolean(attribute, index) != 0 ? "true" : "false";
    case IPP_TAG_DATE:
      return std::to_string(ippDateToTime(ippGetDate(attribute, index)));
    case IPP_TAG_RANGE: {
      int last = 0;
      const int first = ippGetRange(attribute, index, &last);
      return fmt::format("{}-{}", first, last);
    }
    case IPP_TAG_RESOLUTION: {
      int down = 0;
      ipp_res_t units{};
      const int across = ippGetResolution(attribute, index, &down, &units);
      return fmt::format("{}x{}{}", across, down, raw_value(units) == IPP_RES_PER_INCH ? "dpi" : "dpcm");
    }
    case IPP_TAG_STRING: {
      int length = 0;
      const auto* bytes = static_cast<const char*>(ippGetOctetString(attribute, index, &length));
      return bytes == nullptr ? "" : std::string(bytes, length);
    }
    case IPP_TAG_BEGIN_COLLECTION: {
      std::string members;
      ipp_t* collection = ippGetCollection(attribute, index);
      for (auto* member = ippFirstAttribute(collection); member != nullptr;
           member = ippNextAttribute(collection)) {
        std::string value = attribute_text(member);
        // No value that Quire knows has these, and they would be read as the notation's own.
        if (ippGetValueTag(member) != IPP_TAG_BEGIN_COLLECTION)
          std::replace_if(
              value.begin(), value.end(), [](char c) { return std::strchr(" \t\r\n{}'\"\\", c); }, '_');
        if (!value.empty())
          members += fmt::format("{}{}={}", members.empty() ? "" : " ", attribute_name(member), value);
      }
      return "{" + members + "}";
    }
    default: {
      const char* text = ippGetString(attribute, index, nullptr);
      return text != nullptr ? text : "";
    }
  }
}

}  // namespace

std::optional<IppMessage> IppMessage::decode(std::string_view bytes) {
  IppMessage message;
  if (!decode_ipp(bytes, message.get())) return std::nullopt;
  return message;
}

std::string IppMessage::encode() const {
  return encode_ipp(get());
}

std::string IppMessage::encode_groups() const {
  const std::string bytes = encode();
  return bytes.substr(header_bytes, bytes.size() - header_bytes - 1);
}

std::vector<EncodedAttribute> IppMessage::encode_each() const {
  std::vector<EncodedAttribute> all;
  for (ipp_attribute_t* attribute : attributes()) {
    IppMessage alone(IPP_TAG_PRINTER);
    alone.borrow(attribute);
    all.push_back({ippGetName(attribute), alone.encode_groups().substr(1)});
  }
  return all;
}

std::vector<ipp_attribute_t*> IppMessage::attributes() const {
  std::vector<ipp_attribute_t*> all;
  for (auto* each = ippFirstAttribute(get()); each != nullptr; each = ippNextAttribute(get())) {
    if (ippGetName(each) != nullptr) all.push_back(each);
  }
  return all;
}

ipp_attribute_t* IppMessage::find(const char* name) const {
  return ippFindAttribute(get(), name, IPP_TAG_ZERO);
}

void IppMessage::strings(ipp_tag_t tag, const std::string& name, const std::vector<std::string>& values) {
  std::vector<const char*> pointers;
  pointers.reserve(values.size());
  for (const auto& value : values) pointers.push_back(value.c_str());
  ippAddStrings(get(), group_, tag, name.c_str(), static_cast<int>(values.size()), nullptr, pointers.data());
}

void IppMessage::string(ipp_tag_t tag, const std::string& name, std::string_view value) {
  ippAddString(get(), group_, tag, name.c_str(), nullptr, std::string(value).c_str());
}

void IppMessage::words(const std::string& name, const std::vector<std::string>& values) {
  strings(IPP_TAG_KEYWORD, name, values);
}

void IppMessage::integers(const std::string& name, const std::vector<int>& values, ipp_tag_t tag) {
  ippAddIntegers(get(), group_, tag, name.c_str(), static_cast<int>(values.size()), values.data());
}

void IppMessage::integer(const std::string& name, std::int64_t value) {
  ippAddInteger(get(), group_, IPP_TAG_INTEGER, name.c_str(),
                static_cast<int>(std::min<std::int64_t>(value, INT_MAX)));
}

void IppMessage::boolean(const std::string& name, bool value) {
  ippAddBoolean(get(), group_, name.c_str(), value ? 1 : 0);
}

void IppMessage::range(const std::string& name, int least, int most) {
  ippAddRange(get(), group_, name.c_str(), least, most);
}

void IppMessage::resolutions(const std::string& name, const std::vector<Dpi>& values) {
  std::vector<int> across;
  std::vector<int> down;
  for (const Dpi dpi : values) {
    across.push_back(dpi.across);
    down.push_back(dpi.down);
  }
  ippAddResolutions(get(), group_, name.c_str(), static_cast<int>(values.size()), IPP_RES_PER_INCH,
                    across.data(), down.data());
}

void IppMessage::date(const std::string& name, Time time) {
  ippAddDate(get(), group_, name.c_str(), ippTimeToDate(time.time_since_epoch().count()));
}

void IppMessage::octets(const std::string& name, const std::vector<std::string>& values) {
  ipp_attribute_t* attribute = nullptr;
  for (const auto& value : values) {
    const int length = static_cast<int>(value.size());
    if (attribute == nullptr) {
      attribute = ippAddOctetString(get(), group_, name.c_str(), value.data(), length);
    } else {
      ippSetOctetString(get(), &attribute, ippGetCount(attribute), value.data(), length);
    }
  }
}

void IppMessage::collections(const std::string& name, const std::vector<IppMessage>& values) {
  std::vector<const ipp_t*> pointers;
  pointers.reserve(values.size());
  for (const auto& value : values) pointers.push_back(value.get());
  ippAddCollections(get(), group_, name.c_str(), static_cast<int>(values.size()), pointers.data());
}

void IppMessage::collection(const std::string& name, const IppMessage& value) {
  ippAddCollection(get(), group_, name.c_str(), value.get());
}

void IppMessage::absent(const std::string& name, ipp_tag_t tag) {
  ippAddOutOfBand(get(), group_, tag, name.c_str());
}

void IppMessage::borrow(ipp_attribute_t* attribute) {
  ipp_attribute_t* copy = ippCopyAttribute(get(), attribute, 1);
  ippSetGroupTag(get(), &copy, group_);
}

std::string_view attribute_name(ipp_attribute_t* attribute) {
  const char* name = ippGetName(attribute);
  return name != nullptr ? name : "";
}

std::string attribute_text(ipp_attribute_t* attribute) {
  std::string text;
  for (int index = 0; index < ippGetCount(attribute); ++index)
    text += (index > 0 ? "," : "") + value_text(attribute, index);
  return text;
}

int up_time(Time time) {
  return static_cast<int>(time.time_since_epoch().count() % INT_MAX);
}

}  // namespace quire
