#include "daemon/printers/reply_group.hpp"

#include <algorithm>
#include <climits>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/ipp/framing.hpp"

namespace quire {
namespace {

constexpr std::size_t ipp_header_size = 8;
constexpr std::size_t most_values = 500;
/// A large printer's "media-col-database" has an entry for each size, tray and type.
constexpr std::size_t most_collections = 4000;

std::uint32_t big_endian(std::string_view bytes) {
  std::uint32_t number = 0;
  for (const char byte : bytes) number = number << 8 | static_cast<unsigned char>(byte);
  return number;
}

int integer_at(std::string_view bytes, std::size_t at) {
  return static_cast<int>(big_endian(bytes.substr(at, 4)));
}

/// Takes a length of two bytes, and as much of what it counts as there is.
std::string_view take_counted(std::string_view& bytes) {
  const std::size_t length = big_endian(bytes.substr(0, 2));
  bytes.remove_prefix(std::min<std::size_t>(2, bytes.size()));
  const std::string_view counted = bytes.substr(0, length);
  bytes.remove_prefix(counted.size());
  return counted;
}

std::string plain_name(std::string_view name) {
  std::string plain = ascii_lower(trim(name));
  std::replace(plain.begin(), plain.end(), '_', '-');
  return plain;
}

std::optional<std::pair<int, int>> bounds_of(const IppRecord& record) {
  const auto only = [](int number) { return std::pair(number, number); };
  const std::string_view bytes = record.value;
  if (record.tag == IPP_TAG_RANGE && bytes.size() == 8)
    return std::pair(integer_at(bytes, 0), integer_at(bytes, 4));
  const bool is_number =
      record.tag == IPP_TAG_INTEGER || record.tag == IPP_TAG_ENUM || record.tag == IPP_TAG_BOOLEAN;
  if (is_number && !bytes.empty() && bytes.size() <= 4) return only(integer_at(bytes, 0));
  const std::string text = ascii_lower(trim(record.text().value_or("")));
  if (text == "true" || text == "false") return only(text == "true" ? 1 : 0);
  const auto number = parse_integer(text);
  if (!number || *number < INT_MIN || *number > INT_MAX) return std::nullopt;
  return only(static_cast<int>(*number));
}

std::optional<Dpi> resolution_of(const IppRecord& record) {
  if (const auto text = record.text()) return parse_resolution(*text);
  if (record.tag == IPP_TAG_INTEGER && record.value.size() == 4) return Dpi(integer_at(record.value, 0));
  if (record.tag != IPP_TAG_RESOLUTION || record.value.size() != 9) return std::nullopt;
  const Dpi dots{integer_at(record.value, 0), integer_at(record.value, 4)};
  if (record.value[8] == IPP_RES_PER_CM) return Dpi(dpi_from_dpcm(dots.across), dpi_from_dpcm(dots.down));
  return record.value[8] == IPP_RES_PER_INCH ? std::optional(dots) : std::nullopt;
}

}  // namespace

std::optional<std::string_view> IppRecord::text() const {
  if (tag == IPP_TAG_TEXTLANG || tag == IPP_TAG_NAMELANG) {
    std::string_view rest = value;
    take_counted(rest);
    return take_counted(rest);
  }
  const bool is_text = tag == IPP_TAG_STRING || (tag >= IPP_TAG_TEXT && tag <= IPP_TAG_MIMETYPE);
  return is_text ? std::optional(value) : std::nullopt;
}

bool IppRecord::starts_attribute(std::size_t depth) const {
  if (name.empty() || depth == 0) return !name.empty();
  const std::string plain = plain_name(name);
  const auto endings = spelled("-supported", "-default", "-ready", "-database");
  const auto beginnings = spelled("printer-", "marker-", "pwg-");
  return std::any_of(endings.begin(), endings.end(), [&](auto ending) { return plain.ends_with(ending); }) ||
         std::any_of(beginnings.begin(), beginnings.end(),
                     [&](auto start) { return plain.starts_with(start); });
}

std::vector<IppRecord> ipp_records(std::string_view message) {
  IppFraming framing(printer_answer_limits);
  const auto state = framing.walk(message);
  if (state == IppFraming::State::too_large) throw Failure("its reply is too large");
  if (state != IppFraming::State::complete) throw Failure("its reply is not well-formed IPP");
  std::vector<IppRecord> records;
  for (auto rest = message.substr(ipp_header_size, framing.length() - ipp_header_size - 1); !rest.empty();) {
    IppRecord& record = records.emplace_back(IppRecord{static_cast<unsigned char>(rest.front())});
    rest.remove_prefix(1);
    if (record.starts_group()) continue;
    record.name = take_counted(rest);
    record.value = take_counted(rest);
  }
  return records;
}

ReplyGroup ReplyGroup::read(std::string_view message) {
  ReplyGroup reply;
  // The reply, and the collections that are open within it. Only the innermost grows, so none of them moves.
  std::vector<ReplyGroup*> open{&reply};
  bool unsupported_group = false;
  bool skipping = true;
  for (const IppRecord& record : ipp_records(message)) {
    if (record.starts_group()) unsupported_group = record.tag == IPP_TAG_UNSUPPORTED_GROUP;
    if (record.starts_group() || record.starts_attribute(open.size() - 1)) {
      open.resize(1);
      skipping = record.starts_group() || unsupported_group;
    }
    if (skipping) continue;
    auto& attributes = open.back()->attributes_;
    if (record.tag == IPP_TAG_END_COLLECTION) {
      if (open.size() > 1) open.pop_back();
      continue;
    }
    if (record.tag == IPP_TAG_MEMBERNAME) {
      attributes.push_back({open.size() > 1 ? plain_name(record.value) : ""});
      continue;
    }
    if (!record.name.empty()) attributes.push_back({plain_name(record.name)});
    if (attributes.empty()) attributes.emplace_back();
    Value& value = attributes.back().values.emplace_back(Value{record});
    if (record.tag != IPP_TAG_BEGIN_COLLECTION) continue;
    open.push_back(&value.members);
    skipping = open.size() > printer_answer_limits.depth + 1;
    if (skipping) reply.attributes_.pop_back();
  }
  for (Attribute& attribute : reply.attributes_) {
    auto& values = attribute.values;
    // Out-of-band values such as "no-value" and "unknown" say as little as no attribute.
    std::erase_if(values, [](const Value& value) { return value.record.tag < IPP_TAG_INTEGER; });
    const bool nested = !values.empty() && values.front().record.tag == IPP_TAG_BEGIN_COLLECTION;
    values.resize(std::min(values.size(), nested ? most_collections : most_values));
  }
  return reply;
}

const std::vector<ReplyGroup::Value>& ReplyGroup::values(std::string_view name) const {
  static const std::vector<Value> none;
  const auto found = std::find_if(attributes_.begin(), attributes_.end(), [&](const Attribute& each) {
    return each.name == name && !each.values.empty();
  });
  return found == attributes_.end() ? none : found->values;
}

std::vector<std::string> ReplyGroup::texts(std::string_view name) const {
  std::vector<std::string> all;
  for (const Value& value : values(name)) {
    // This is the longest that IPP's text and octetString can be.
    const bool has_fields = value.record.tag == IPP_TAG_STRING || name == "printer-device-id";
    if (const auto text = value.record.text()) all.push_back(clean_text(*text, has_fields ? 1023 : 255));
  }
  return all;
}

std::string ReplyGroup::text(std::string_view name) const {
  const auto all = texts(name);
  return all.empty() ? "" : all.front();
}

std::vector<std::string> ReplyGroup::keywords(std::string_view name) const {
  std::vector<std::string> all;
  for (const auto& word : split(join(texts(name), ","), ',')) {
    if (!trim(word).empty() && all.size() < most_values) all.push_back(ascii_lower(trim(word)));
  }
  return all;
}

std::vector<ListedValue> ReplyGroup::words(std::string_view name) const {
  std::vector<ListedValue> all;
  for (const Value& value : values(name)) {
    const std::string word = clean_text(value.record.text().value_or(""));
    const auto same = [&](const ListedValue& each) { return same_word(each.text, word); };
    if (trim(word).empty() || word.find_first_of("{}=,;'\"\\") != std::string::npos ||
        std::any_of(all.begin(), all.end(), same) || all.size() == most_values) {
      continue;
    }
    const int tag = value.record.tag;
    const bool could_be_keyword = std::all_of(word.begin(), word.end(), [](unsigned char letter) {
      return letter < 128 && (std::isalnum(letter) != 0 || letter == '-' || letter == '_' || letter == '.');
    });
    all.push_back({word, tag == IPP_TAG_NAME || tag == IPP_TAG_NAMELANG || !could_be_keyword});
  }
  return all;
}

std::vector<int> ReplyGroup::numbers(std::string_view name) const {
  std::vector<int> all;
  for (const Value& value : values(name)) {
    if (const auto bounds = bounds_of(value.record)) all.push_back(bounds->second);
  }
  return all;
}

std::optional<int> ReplyGroup::largest(std::string_view name) const {
  const auto all = numbers(name);
  return all.empty() ? std::nullopt : std::optional(*std::max_element(all.begin(), all.end()));
}

std::vector<int> ReplyGroup::enums(const std::string& attribute) const {
  std::vector<int> all;
  for (const int number : numbers(attribute + "-supported")) add_once(all, number);
  for (const auto& word : keywords(attribute + "-supported")) {
    // libcups would read digits as a number too, without any check for overflow.
    const int number = word[0] >= 'a' ? ippEnumValue(attribute.c_str(), word.c_str()) : -1;
    if (number > 0) add_once(all, number);
  }
  return all;
}

std::optional<std::pair<int, int>> ReplyGroup::range(std::string_view name) const {
  return has(name) ? bounds_of(values(name).front().record) : std::nullopt;
}

std::vector<Dpi> ReplyGroup::resolutions(std::string_view name) const {
  std::vector<Dpi> all;
  for (const Value& value : values(name)) {
    if (const auto dpi = resolution_of(value.record); dpi && dpi->usable()) add_once(all, dpi);
  }
  return all;
}

std::vector<const ReplyGroup*> ReplyGroup::collections(std::string_view name) const {
  std::vector<const ReplyGroup*> all;
  for (const Value& value : values(name)) {
    if (value.record.tag == IPP_TAG_BEGIN_COLLECTION) all.push_back(&value.members);
  }
  return all;
}

std::string field_of(std::string_view fields, std::string_view key, char equals) {
  for (const auto& field : split(fields, ';')) {
    const std::size_t at = field.find(equals);
    if (at != std::string::npos && same_word(trim(field.substr(0, at)), key))
      return std::string(trim(std::string_view(field).substr(at + 1)));
  }
  return "";
}

}  // namespace quire
