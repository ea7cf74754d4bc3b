#include "daemon/printers/anonymous_reply.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "daemon/printers/reply_group.hpp"

namespace quire {
namespace {

template <class Words>
bool has_word_of(const std::string& name, const Words& words) {
  const auto parts = split(name, '-');
  return std::any_of(words.begin(), words.end(),
                     [&](auto word) { return is_among(parts, std::string(word)); });
}

bool identifies(const std::string& name) {
  return has_word_of(name, spelled("serial", "serialnumber", "sn", "uuid", "asset", "address", "mac", "ip",
                                   "ssid", "host", "hostname", "location", "contact", "owner", "user",
                                   "account", "phone", "number", "id")) &&
         name.find("number-up") == std::string::npos;
}

/// Whether the attribute's text is the same on every printer of the model.
bool describes_model(const std::string& name, int tag) {
  const auto beginnings = spelled(
      "media-", "output-", "print-", "sides-", "finishing", "document-format-", "pwg-", "urf-", "pclm-",
      "pdf-", "ipp-", "overrides-", "imposition-", "multiple-", "job-constraints-", "job-resolvers-",
      "printer-firmware-", "printer-make-and-model", "printer-resolution-", "printer-state-reasons",
      "printer-kind", "marker-colors", "marker-types", "mopria-", "color-", "copies-", "operations-");
  if (std::any_of(beginnings.begin(), beginnings.end(), [&](auto start) { return name.starts_with(start); }))
    return true;
  const bool from_standard = tag == IPP_TAG_KEYWORD || tag >= IPP_TAG_URISCHEME;
  return from_standard &&
         (tag != IPP_TAG_KEYWORD || name.ends_with("-supported") || name.ends_with("-default"));
}

template <class Keys>
std::string only_fields(std::string_view fields, char equals, const Keys& keys) {
  std::string kept;
  for (const auto& field : split(fields, ';')) {
    const std::string key = ascii_lower(trim(field.substr(0, field.find(equals))));
    if (std::find(keys.begin(), keys.end(), key) != keys.end()) kept += field + ";";
  }
  return kept;
}

std::string anonymous_uri(std::string_view uri) {
  if (ascii_lower(uri).starts_with("urn:uuid:")) return "urn:uuid:00000000-0000-4000-8000-000000000000";
  for (const std::string scheme : {"ipp://", "ipps://"}) {
    if (uri.starts_with(scheme)) return scheme + "printer.example/ipp/print";
  }
  return uri.starts_with("https://") ? "https://printer.example/" : "http://printer.example/";
}

/// Returns the text that replaces a value of the attribute, or nothing if the value can stay.
std::optional<std::string> replacement(const std::string& attribute, int tag, std::string_view text) {
  if (text.empty()) return std::nullopt;
  if (tag == IPP_TAG_URI) return anonymous_uri(text);
  if (attribute == "printer-device-id")
    return only_fields(
        text, ':',
        spelled("mfg", "manufacturer", "mdl", "model", "cmd", "command set", "cls", "class", "urf"));
  if (attribute == "printer-supply")
    return only_fields(text, '=',
                       spelled("index", "class", "type", "unit", "maxcapacity", "level", "colorantname"));
  if (attribute == "printer-input-tray" || attribute == "printer-output-tray") {
    // A bin's name is what ties it to "output-bin-supported".
    return only_fields(text, '=',
                       spelled("type", "index", "unit", "dimunit", "mediafeed", "mediaxfeed", "maxcapacity",
                               "level", "remaining", "status", "stackingorder", "pagedelivery",
                               attribute == "printer-output-tray" ? "name" : "type"));
  }
  if (!identifies(attribute) && describes_model(attribute, tag)) return std::nullopt;
  return "removed";
}

void append_counted(std::string& bytes, std::string_view counted) {
  counted = counted.substr(0, 0xffff);
  bytes += static_cast<char>(counted.size() >> 8);
  bytes += static_cast<char>(counted.size() & 0xff);
  bytes += counted;
}

std::string anonymous_value(const std::string& attribute, const IppRecord& record) {
  if (record.tag == IPP_TAG_MEMBERNAME) return std::string(record.value);
  const auto text = record.text();
  if (!text) {
    const bool known_kind = record.tag >= IPP_TAG_INTEGER && record.tag <= IPP_TAG_END_COLLECTION;
    return known_kind && !identifies(attribute) ? std::string(record.value)
                                                : std::string(record.value.size(), '\0');
  }
  const auto replaced = replacement(attribute, record.tag, *text);
  if (!replaced) return std::string(record.value);
  if (record.tag != IPP_TAG_TEXTLANG && record.tag != IPP_TAG_NAMELANG) return *replaced;
  std::string with_language;
  append_counted(with_language, "en");
  append_counted(with_language, *replaced);
  return with_language;
}

}  // namespace

std::string anonymous_reply(std::string_view reply) {
  const auto records = ipp_records(reply);
  std::string bytes(reply.substr(0, 8));
  std::string attribute;
  std::size_t depth = 0;
  for (const IppRecord& record : records) {
    bytes += static_cast<char>(record.tag);
    if (record.starts_group() || record.starts_attribute(depth)) {
      attribute = ascii_lower(record.name);
      std::replace(attribute.begin(), attribute.end(), '_', '-');
      depth = 0;
    }
    if (record.starts_group()) continue;
    if (record.tag == IPP_TAG_BEGIN_COLLECTION) ++depth;
    if (record.tag == IPP_TAG_END_COLLECTION && depth > 0) --depth;
    // After a collection that was left open, a named value may be any attribute, and is judged as one.
    const bool stray = depth > 0 && !record.name.empty() && record.text() && !record.starts_attribute(depth);
    append_counted(bytes, record.name);
    append_counted(bytes, anonymous_value(stray ? ascii_lower(record.name) : attribute, record));
  }
  return bytes + static_cast<char>(IPP_TAG_END);
}

}  // namespace quire
