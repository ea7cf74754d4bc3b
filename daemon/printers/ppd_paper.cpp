#include "daemon/printers/ppd_paper.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "daemon/printers/ppd_words.hpp"

namespace quire {
namespace {

constexpr int most_numbered_trays = 20;

/// A PPD's choice as an IPP keyword: "Tray1" is "tray-1", and "ManualFeed" is "manual".
std::string keyword_for(const std::string& choice) {
  const std::string lower = ascii_lower(choice);
  if (lower == "default" || lower.starts_with("auto")) return "auto";
  if (lower == "manualfeed") return "manual";
  if (lower == "plain") return "stationery";
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
  std::string word;
  for (std::size_t index = 0; index < choice.size(); ++index) {
    const bool plain = is_digit(lower[index]) || is_small(lower[index]);
    if (plain && index > 0 && is_small(choice[index - 1]) && !is_small(choice[index])) word += '-';
    word += plain ? lower[index] : '-';
  }
  return word;
}

/// The keyword of PWG 5100.7 for a tray such as "2Tray", or "PF700B/Cassette 2".
std::optional<std::string> standard_tray(const PpdChoice& choice) {
  const PpdWords words(choice);
  for (int number = 1; number <= most_numbered_trays; ++number) {
    const std::string n = std::to_string(number);
    if (words.has({"tray " + n, "cassette " + n, "drawer " + n}) || choice.name == n + "Tray")
      return "tray-" + n;
  }
  if (words.has({"bypass", "multipurpose", "multi purpose", "mp tray"})) return "by-pass-tray";
  if (words.has({"lct", "large capacity"})) return "large-capacity";
  if (words.has({"manual"}) && !words.has({"env*"})) return "manual";
  return std::nullopt;
}

/// The option with the standard name, or else the first with one of these phrases.
const PpdOption* paper_option(const Ppd& ppd, std::string_view standard,
                              std::initializer_list<std::string_view> phrases) {
  if (const PpdOption* option = ppd.find({standard})) return option;
  for (const PpdOption& option : ppd.options) {
    const PpdWords words(option);
    if (!option.installable && words.has(phrases) &&
        !words.has({"cover", "banner", "separat*", "tab", "bind*", "slip*", "insert*", "interleav*"}))
      return &option;
  }
  return nullptr;
}

void add_keyword(PpdKeywords& values, const std::string& keyword, const PpdSettings& settings) {
  const auto same = [&](const PpdKeyword& each) { return each.keyword == keyword; };
  if (std::none_of(values.begin(), values.end(), same)) values.push_back({keyword, settings});
}

PpdKeywords keywords_of(const PpdOption* option) {
  PpdKeywords values;
  if (option == nullptr) return values;
  for (const PpdChoice& choice : option->choices)
    values.push_back({keyword_for(choice.name), {{option->name, choice.name}}});
  return values;
}

}  // namespace

const PpdPaper* paper_for(const Ppd& ppd, const Media& media) {
  // "A4" comes before its variants, such as "A4.Borderless" and "A4Small".
  const PpdPaper* best = nullptr;
  for (const auto& paper : ppd.papers) {
    if (paper.media.matches(media.size()) && (best == nullptr || paper.name.size() < best->name.size()))
      best = &paper;
  }
  return best;
}

std::optional<PpdSettings> paper_settings(const Ppd& ppd, const Media& media) {
  if (const PpdPaper* paper = paper_for(ppd, media)) return PpdSettings{{"PageSize", paper->name}};
  if (!ppd.custom_sizes) return std::nullopt;
  return PpdSettings{
      {"PageSize", fmt::format("Custom.{:.0f}x{:.0f}", media.width.points(), media.height.points())}};
}

PpdKeywords trays_of(const Ppd& ppd) {
  const PpdOption* option = paper_option(
      ppd, "InputSlot", {"paper source", "media source", "input slot", "input tray", "paper tray"});
  PpdKeywords trays = keywords_of(option);
  if (const PpdOption* manual = ppd.find({"ManualFeed"}); manual != nullptr && manual->choices.size() == 2)
    add_keyword(trays, "manual", {{manual->name, "True"}});
  if (option == nullptr) return trays;
  // Clients and documents know the standard names, and settings may already use the vendor's.
  for (const PpdChoice& choice : option->choices) {
    if (const auto name = standard_tray(choice)) add_keyword(trays, *name, {{option->name, choice.name}});
  }
  return trays;
}

PpdKeywords media_types_of(const Ppd& ppd) {
  return keywords_of(paper_option(ppd, "MediaType", {"media type", "paper type"}));
}

PpdKeywords bins_of(const Ppd& ppd) {
  return keywords_of(
      paper_option(ppd, "OutputBin", {"output bin", "out bin", "output tray", "output to", "paper output"}));
}

std::optional<PpdSettings> keyword_settings(const PpdKeywords& values, const std::string& word) {
  for (const auto& [keyword, settings] : values) {
    if (keyword == word || ascii_lower(settings.begin()->second) == word) return settings;
  }
  return std::nullopt;
}

bool stacks_face_up(const Ppd& ppd, const PpdSettings& changes) {
  if (const PpdOption* order = ppd.find({"OutputOrder"})) {
    // Where the choice has code, it is the printer that changes its order, and we tell it not to.
    const auto reverses = [&](const PpdChoice& choice) {
      return choice.name == order->preset && choice.name == "Reverse" && choice.code.empty();
    };
    return first_choice(*order, reverses) != nullptr;
  }
  if (const PpdOption* bins = ppd.find({"OutputBin"})) {
    const auto known =
        ppd.bin_stacks_in_reverse.find(changes.contains(bins->name) ? changes.at(bins->name) : bins->preset);
    if (known != ppd.bin_stacks_in_reverse.end()) return known->second;
  }
  return ppd.stacks_in_reverse;
}

}  // namespace quire
