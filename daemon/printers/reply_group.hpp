#pragma once

#include <cups/ipp.h>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/policy/printer.hpp"

namespace quire {

/// One tag of an IPP message (RFC 8010 section 3.1). The tag of a group has neither name nor value.
struct IppRecord {
  int tag = 0;
  std::string_view name;
  std::string_view value;

  [[nodiscard]] bool starts_group() const { return tag < IPP_TAG_UNSUPPORTED_VALUE; }
  /// The value as text, without any language, or nothing if it is of another kind.
  [[nodiscard]] std::optional<std::string_view> text() const;
  /// Returns whether this begins an attribute although `depth` collections are open. Some printers name
  /// members as they do attributes, and others leave a collection unclosed.
  [[nodiscard]] bool starts_attribute(std::size_t depth) const;
};

/// Cuts a message into its records. Throws a Failure, whose sentence starts with "it", if the message has
/// no end or passes the limits on its size.
std::vector<IppRecord> ipp_records(std::string_view message);

/// The attributes of a printer's reply, or the members of a collection. libcups gives up on a whole message
/// for one bad value, so this reads the records itself. Names may be in any letter case, a value may have
/// any tag that can hold it, and one that makes no sense counts as absent.
class ReplyGroup {
 public:
  /// The message has to outlive the group. An attribute that is nested too deeply is left out.
  static ReplyGroup read(std::string_view message);

  [[nodiscard]] bool has(std::string_view name) const { return !values(name).empty(); }
  [[nodiscard]] std::vector<std::string> texts(std::string_view name) const;
  [[nodiscard]] std::string text(std::string_view name) const;
  /// In lower case, and cut apart where a printer has joined them with commas.
  [[nodiscard]] std::vector<std::string> keywords(std::string_view name) const;
  /// As the printer spells them, but only those that are safe to pass on, and each once.
  [[nodiscard]] std::vector<ListedValue> words(std::string_view name) const;
  /// Of a range, this gives the upper bound.
  [[nodiscard]] std::vector<int> numbers(std::string_view name) const;
  [[nodiscard]] std::optional<int> largest(std::string_view name) const;
  /// The values of "`attribute`-supported", whether they are given as numbers or as keywords.
  [[nodiscard]] std::vector<int> enums(const std::string& attribute) const;
  /// The bounds of the first value, which are equal if it is one number.
  [[nodiscard]] std::optional<std::pair<int, int>> range(std::string_view name) const;
  /// Only those that Quire can render at.
  [[nodiscard]] std::vector<Dpi> resolutions(std::string_view name) const;
  [[nodiscard]] std::vector<const ReplyGroup*> collections(std::string_view name) const;

 private:
  struct Value;
  struct Attribute {
    std::string name;
    std::vector<Value> values;
  };

  [[nodiscard]] const std::vector<Value>& values(std::string_view name) const;

  std::vector<Attribute> attributes_;
};

struct ReplyGroup::Value {
  IppRecord record;
  ReplyGroup members;
};

/// Returns one field of text such as "type=toner;level=75;", or an empty string.
std::string field_of(std::string_view fields, std::string_view key, char equals = '=');

template <class Value>
bool is_among(const std::vector<Value>& values, const std::type_identity_t<Value>& value) {
  return std::find(values.begin(), values.end(), value) != values.end();
}

template <class Value>
void add_once(std::vector<Value>& values, const std::optional<std::type_identity_t<Value>>& value) {
  if (value && !is_among(values, *value)) values.push_back(*value);
}

}  // namespace quire
