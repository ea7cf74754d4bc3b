#include "core/language/catalogue.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <cstring>

#include "core/base/text.hpp"

namespace quire {
namespace {

struct CompiledCatalogue {
  std::string_view language;
  std::string_view bytes;
};

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Woverlength-strings"
constexpr std::array compiled_catalogues{
#include "catalogues.inc"
};
#pragma GCC diagnostic pop

}  // namespace

// The format is in the gettext manual, under "The Format of GNU MO Files". The bytes come from the build.
Catalogue::Catalogue(std::string_view language, std::string_view compiled) : language_(language) {
  const auto number = [&](std::size_t offset) {
    std::uint32_t value = 0;
    std::memcpy(&value, compiled.substr(offset).data(), sizeof value);
    return std::size_t{value};
  };
  const auto text = [&](std::size_t table, std::size_t index) {
    return compiled.substr(number(table + 8 * index + 4), number(table + 8 * index));
  };
  for (std::size_t index = 0; !compiled.empty() && index < number(8); ++index) {
    const std::string_view english = text(number(12), index);
    const std::string_view forms = text(number(16), index);
    const std::size_t plural = english.find('\0');
    if (!english.empty()) entries_[english.substr(0, plural)] = forms;
    if (plural != std::string_view::npos)
      entries_[english.substr(plural + 1)] = forms.substr(forms.rfind('\0') + 1);
  }
}

const Catalogue& Catalogue::of(std::string_view language) {
  static const Catalogue english("en", "");
  if (language == english.language_) return english;
  static const std::vector<Catalogue> others = [] {
    std::vector<Catalogue> all;
    all.reserve(compiled_catalogues.size());
    for (const auto& [name, bytes] : compiled_catalogues) all.push_back({name, bytes});
    return all;
  }();
  const auto found = std::find_if(others.begin(), others.end(),
                                  [&](const Catalogue& each) { return each.language_ == language; });
  return found == others.end() ? english : *found;
}

std::string Catalogue::translate(std::string_view english) const {
  const auto found = entries_.find(english);
  return std::string(found == entries_.end() ? english : found->second.substr(0, found->second.find('\0')));
}

std::vector<std::string> known_languages() {
  std::vector<std::string> languages{"en"};
  for (const auto& each : compiled_catalogues) languages.emplace_back(each.language);
  return languages;
}

std::string language_in(std::string_view tag) {
  tag = trim(tag);
  const std::string language = ascii_lower(tag.substr(0, tag.find_first_of("-_.@")));
  const auto known = known_languages();
  return std::find(known.begin(), known.end(), language) == known.end() ? "" : language;
}

std::string accepted_language(std::string_view header, const std::string& otherwise) {
  std::string best = otherwise;
  double best_weight = 0;
  for (const auto& entry : split(header, ',')) {
    const std::size_t semicolon = entry.find(';');
    const std::string language = language_in(entry.substr(0, semicolon));
    double weight = 1;
    if (const std::size_t equals = entry.find('=', semicolon); equals != std::string::npos)
      std::from_chars(entry.data() + equals + 1, entry.data() + entry.size(), weight);
    if (language.empty() || !(weight > best_weight)) continue;
    best = language;
    best_weight = weight;
  }
  return best;
}

}  // namespace quire
