#pragma once

#include <cups/cups.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "core/base/raw_value.hpp"
#include "core/base/text.hpp"

namespace quire {

/// A message or a collection. A value of the wrong type counts as absent.
class ReplyGroup {
 public:
  explicit ReplyGroup(ipp_t* group) : group_(group) {}

  [[nodiscard]] std::vector<std::string> texts(const std::string& name) const {
    return each<std::string>(name, [](ipp_attribute_t* values, int index) -> std::optional<std::string> {
      int length = 0;
      if (const void* bytes = ippGetOctetString(values, index, &length))
        return clean_text({static_cast<const char*>(bytes), static_cast<std::size_t>(length)});
      const char* text = ippGetString(values, index, nullptr);
      return text == nullptr ? std::nullopt : std::optional(clean_text(text));
    });
  }

  [[nodiscard]] std::string text(const std::string& name) const {
    const auto all = texts(name);
    return all.empty() ? "" : all.front();
  }

  /// Only those that are safe to pass on in a list of options.
  [[nodiscard]] std::vector<std::string> words(const std::string& name) const {
    auto all = texts(name);
    std::erase_if(all, [](const std::string& word) {
      return word.empty() || word == "none" ||
             word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_.") != std::string::npos;
    });
    return all;
  }

  /// Of a range, its upper bound; of a resolution, the dots per inch if it is square.
  [[nodiscard]] std::vector<int> numbers(const std::string& name) const {
    return each<int>(name, [](ipp_attribute_t* values, int index) -> std::optional<int> {
      int second = 0;
      ipp_res_t units{};
      switch (ippGetValueTag(values)) {
        case IPP_TAG_INTEGER:
        case IPP_TAG_ENUM:
          return ippGetInteger(values, index);
        case IPP_TAG_BOOLEAN:
          return ippGetBoolean(values, index);
        case IPP_TAG_RANGE:
          ippGetRange(values, index, &second);
          return second;
        case IPP_TAG_RESOLUTION: {
          const int first = ippGetResolution(values, index, &second, &units);
          return first == second && raw_value(units) == IPP_RES_PER_INCH ? std::optional(first)
                                                                         : std::nullopt;
        }
        default:
          return std::nullopt;
      }
    });
  }

  [[nodiscard]] std::optional<int> largest(const std::string& name) const {
    const auto all = numbers(name);
    return all.empty() ? std::nullopt : std::optional(*std::max_element(all.begin(), all.end()));
  }

  [[nodiscard]] std::vector<ReplyGroup> collections(const std::string& name) const {
    return each<ReplyGroup>(name, [](ipp_attribute_t* values, int index) {
      ipp_t* members = ippGetCollection(values, index);
      return members == nullptr ? std::nullopt : std::optional(ReplyGroup(members));
    });
  }

 private:
  template <class Value, class Read>
  [[nodiscard]] std::vector<Value> each(const std::string& name, Read read) const {
    std::vector<Value> all;
    ipp_attribute_t* values = ippFindAttribute(group_, name.c_str(), IPP_TAG_ZERO);
    for (int index = 0; index < std::min(ippGetCount(values), most_values); ++index) {
      if (auto value = read(values, index)) all.push_back(std::move(*value));
    }
    return all;
  }

  static constexpr int most_values = 500;

  ipp_t* group_;
};

}  // namespace quire
