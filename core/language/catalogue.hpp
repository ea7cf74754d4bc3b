#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace quire {

/// The translations of one language, from its gettext catalogue in po/.
class Catalogue {
 public:
  /// Returns the catalogue of a language such as "de". That of English, or of an unknown language, is empty.
  static const Catalogue& of(std::string_view language);

  [[nodiscard]] std::string_view language() const { return language_; }
  /// Returns `english` itself if there is no translation.
  [[nodiscard]] std::string translate(std::string_view english) const;
  /// The plural forms of a translation are separated by zero bytes.
  [[nodiscard]] const std::map<std::string_view, std::string_view>& entries() const { return entries_; }

 private:
  Catalogue(std::string_view language, std::string_view compiled);

  std::string_view language_;
  std::map<std::string_view, std::string_view> entries_;
};

/// The languages that Quire speaks, with English first.
std::vector<std::string> known_languages();

/// Returns the language of a tag or a locale, such as "de-AT" or "de_DE.UTF-8", or an empty string if Quire
/// does not speak it.
std::string language_in(std::string_view tag);

/// Returns the best language of an Accept-Language header (RFC 9110 section 12.5.4) that Quire speaks, or
/// else `otherwise`.
std::string accepted_language(std::string_view header, const std::string& otherwise);

}  // namespace quire
