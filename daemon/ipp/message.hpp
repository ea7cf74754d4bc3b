#pragma once

#include <cups/cups.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scheduler/jobs/job.hpp"

namespace quire {

/// An attribute as it is sent, without the tag of its group.
struct EncodedAttribute {
  std::string name;
  std::string bytes;
};

/// The owner of an IPP message or collection. Attributes are added to the group that it was made for, and
/// one with no values is left out.
class IppMessage {
 public:
  explicit IppMessage(ipp_tag_t group = IPP_TAG_ZERO) : message_(ippNew(), ippDelete), group_(group) {}

  /// `bytes` must have passed IppFraming. Nothing if libcups cannot read them.
  static std::optional<IppMessage> decode(std::string_view bytes);
  [[nodiscard]] std::string encode() const;
  /// Without the header and the end tag, to be joined with other groups.
  [[nodiscard]] std::string encode_groups() const;
  [[nodiscard]] std::vector<EncodedAttribute> encode_each() const;

  [[nodiscard]] ipp_t* get() const { return message_.get(); }
  [[nodiscard]] std::vector<ipp_attribute_t*> attributes() const;
  /// Null if there is none.
  [[nodiscard]] ipp_attribute_t* find(const char* name) const;

  void strings(ipp_tag_t tag, const std::string& name, const std::vector<std::string>& values);
  void string(ipp_tag_t tag, const std::string& name, std::string_view value);
  void words(const std::string& name, const std::vector<std::string>& values);
  void word(const std::string& name, std::string_view value) { string(IPP_TAG_KEYWORD, name, value); }
  void text(const std::string& name, std::string_view value) { string(IPP_TAG_TEXT, name, value); }
  void integers(const std::string& name, const std::vector<int>& values, ipp_tag_t tag = IPP_TAG_INTEGER);
  void integer(const std::string& name, std::int64_t value);
  void enums(const std::string& name, const std::vector<int>& values) {
    integers(name, values, IPP_TAG_ENUM);
  }
  void boolean(const std::string& name, bool value);
  void range(const std::string& name, int least, int most);
  void resolutions(const std::string& name, const std::vector<Dpi>& values);
  void date(const std::string& name, Time time);
  void octets(const std::string& name, const std::vector<std::string>& values);
  void collections(const std::string& name, const std::vector<IppMessage>& values);
  void collection(const std::string& name, const IppMessage& value);
  /// "no-value", "unknown" or "unsupported".
  void absent(const std::string& name, ipp_tag_t tag = IPP_TAG_NOVALUE);
  /// Shares its strings, so `attribute` has to outlive this message.
  void borrow(ipp_attribute_t* attribute);

 private:
  std::unique_ptr<ipp_t, void (*)(ipp_t*)> message_;
  ipp_tag_t group_;
};

/// Empty for the separator between two groups.
std::string_view attribute_name(ipp_attribute_t* attribute);

/// In the notation of JobAttributes, with enums as numbers.
std::string attribute_text(ipp_attribute_t* attribute);

/// IPP's "printer-up-time" and the times that go by it. They count from 1970, so that jobs' times hold
/// through a restart (RFC 8011 section 5.4.29), and wrap to stay within 31 bits.
int up_time(Time time);

}  // namespace quire
