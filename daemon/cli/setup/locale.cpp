#include "daemon/cli/setup/locale.hpp"

#include <cstdlib>
#include <fstream>
#include <map>

#include "core/base/text.hpp"
#include "core/language/catalogue.hpp"

namespace quire {
namespace {

using LocaleVariables = std::map<std::string, std::string>;

std::string locale_among(LocaleVariables variables, const std::string& category) {
  for (const std::string& name : {std::string("LC_ALL"), category, std::string("LANG")}) {
    if (!variables[name].empty()) return variables[name];
  }
  return "";
}

std::string locale_for(const std::string& category) {
  LocaleVariables variables;
  for (const char* name : {"LC_ALL", category.c_str(), "LANG"}) {
    if (const char* value = std::getenv(name)) variables[name] = value;
  }
  if (std::string locale = locale_among(variables, category); !locale.empty()) return locale;
  std::ifstream file("/etc/default/locale");
  for (std::string line; std::getline(file, line);) {
    std::erase(line, '"');
    if (const auto parts = split(trim(line), '='); parts.size() == 2) variables[parts[0]] = parts[1];
  }
  return locale_among(variables, category);
}

}  // namespace

std::string locale_language() {
  const std::string language = language_in(locale_for("LC_MESSAGES"));
  return language.empty() ? "en" : language;
}

std::optional<Media> locale_paper() {
  // The locale itself need not be installed, so this goes by its name. The countries are those for which
  // Unicode's CLDR gives Letter.
  constexpr std::string_view letter_countries = "BZ CA CL CO CR GT MX NI PA PH PR SV US VE";
  const std::string locale = locale_for("LC_PAPER");
  const std::size_t underscore = locale.find('_');
  if (underscore == std::string::npos || locale.size() < underscore + 3) return std::nullopt;
  return find_media(
      letter_countries.find(locale.substr(underscore + 1, 2)) == std::string_view::npos ? "A4" : "letter");
}

}  // namespace quire
