#include "scheduler/request/cups_options.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <climits>
#include "core/base/text.hpp"
#include "core/policy/pages.hpp"
#include "scheduler/request/draft.hpp"

namespace quire {
namespace {

bool is_on(const std::string& value) {
  return !contains(spelled("false", "no", "off", "none"), value);
}

/// The printer's own word for a choice, whatever its letter case and dashes, or an empty string.
std::string offered_word(const std::vector<std::string>& offered, const std::string& choice) {
  const auto found = std::find_if(offered.begin(), offered.end(), [&](const std::string& word) {
    return ascii_lower(ppd_choice_name(word)) == ascii_lower(ppd_choice_name(choice));
  });
  return found == offered.end() ? "" : *found;
}

std::string tray_for_choice(const Printer& printer, const std::string& choice) {
  static const std::multimap<std::string, std::string> other_names{{"upper", "top"},
                                                                   {"upper", "tray-1"},
                                                                   {"lower", "bottom"},
                                                                   {"lower", "tray-2"},
                                                                   {"multipurpose", "by-pass-tray"},
                                                                   {"manualfeed", "manual"}};
  std::string tray = offered_word(printer.trays, choice);
  for (auto [other, end] = other_names.equal_range(choice); tray.empty() && other != end; ++other)
    tray = offered_word(printer.trays, other->second);
  return tray;
}

std::string type_for_choice(const Printer& printer, const std::string& choice) {
  return offered_word(printer.media_types,
                      choice == "plain" && !contains(printer.media_types, choice) ? "stationery" : choice);
}

/// "media" is a list of a size, a tray and a type of paper, in any order.
JobAttributes meaning_of_media(const Printer& printer, const PpdMeanings& meanings, const std::string& list) {
  JobAttributes paper;
  for (const auto& word : split(list, ',')) {
    const std::string tray = tray_for_choice(printer, word);
    const std::string type = type_for_choice(printer, word);
    const auto options = spelled("pagesize=", "inputslot=", "mediatype=");
    const auto* own = std::find_if(options.begin(), options.end(), [&](auto option) {
      return meanings.contains(std::string(option) + word);
    });
    if (own != options.end()) {
      paper = with_set(paper, meanings.at(std::string(*own) + word));
    } else if (find_media(word) || (tray.empty() && type.empty() && list == word)) {
      paper["media"] = word;
    } else {
      // A word that is neither is reported as a tray that the printer lacks.
      paper[type.empty() ? "media-source" : "media-type"] = !type.empty() ? type : tray.empty() ? word : tray;
    }
  }
  return paper;
}

/// The options that Adobe's specification and CUPS's driverless PPDs have, as does the one that Quire serves.
std::optional<JobAttributes> meaning_of_choice(const Printer& printer, const std::string& option,
                                               const std::string& choice) {
  const auto is = [](const char* name, const std::string& value) { return JobAttributes{{name, value}}; };
  const auto or_choice = [&](const std::string& word) { return word.empty() ? choice : word; };
  if (option == "pagesize" || option == "pageregion") return is("media", choice);
  if (option == "inputslot") return is("media-source", or_choice(tray_for_choice(printer, choice)));
  if (option == "mediatype") return is("media-type", or_choice(type_for_choice(printer, choice)));
  if (option == "outputbin") return is("output-bin", or_choice(offered_word(printer.output_bins, choice)));
  if (option == "cupsprintquality") return is("print-quality", choice);
  if (option == "resolution") return is("printer-resolution", choice);
  if (option == "duplex")
    return is("sides", choice == "duplextumble" ? "two-sided-short-edge"
                       : is_on(choice)          ? "two-sided-long-edge"
                                                : "one-sided");
  if (option == "colormodel") {
    const bool gray = choice == "k" || choice.find("gray") != std::string::npos ||
                      choice.find("grey") != std::string::npos || choice.find("mono") != std::string::npos ||
                      choice == "black";
    return is("print-color-mode", choice == "auto" ? "auto" : gray ? "monochrome" : "color");
  }
  if (option != "cupsfinishingtemplate") return std::nullopt;
  return choice == "auto" ? JobAttributes{} : is("finishings", choice);
}

void gather_paper(JobAttributes& attributes) {
  std::string members;
  for (const char* name : {"media-source", "media-type"}) {
    auto member = attributes.extract(name);
    if (!member) continue;
    std::replace_if(
        member.mapped().begin(), member.mapped().end(),
        [](char c) { return std::string_view(" {}'\"\\").find(c) != std::string_view::npos; }, '_');
    members += fmt::format("{}={} ", name, member.mapped());
  }
  const auto given = attributes.find("media-col");
  if (members.empty()) return;
  attributes["media-col"] =
      "{" + members +
      (given != attributes.end() && given->second.starts_with('{') ? given->second.substr(1) : "}");
}

/// CUPS counts "page-ranges" after it has put several pages on a side, and IPP before.
void count_pages_before_number_up(JobAttributes& attributes) {
  if (!attributes.contains("page-ranges") || !attributes.contains("number-up")) return;
  const std::int64_t each =
      std::clamp<std::int64_t>(parse_integer(attributes["number-up"]).value_or(1), 1, 16);
  const auto ranges = parse_page_ranges(attributes["page-ranges"]);
  if (!ranges) return;
  std::vector<std::string> pages;
  for (const auto& [first, last] : *ranges)
    pages.push_back(fmt::format("{}-{}", std::min<std::int64_t>((first - 1) * each + 1, INT_MAX),
                                std::min<std::int64_t>(last * each, INT_MAX)));
  attributes["page-ranges"] = join(pages, ",");
}

}  // namespace

std::string ppd_choice_name(std::string_view keyword) {
  std::string name;
  bool capital = true;
  for (const unsigned char letter : keyword) {
    if (std::isalnum(letter) != 0) name += static_cast<char>(capital ? std::toupper(letter) : letter);
    capital = std::isalnum(letter) == 0;
  }
  return name;
}

JobAttributes from_cups_layout_options(const JobAttributes& options) {
  JobAttributes kept;
  JobAttributes meant;
  for (const auto& [given, text] : options) {
    const std::string name = ascii_lower(given);
    const std::string value = ascii_lower(text);
    if (name == "outputorder") {
      if (value == "reverse") meant["page-delivery"] = "reverse-order-face-down";
    } else if (name == "landscape") {
      if (is_on(value)) meant["orientation-requested"] = "landscape";
    } else if (name == "fit-to-page" || name == "fitplot") {
      if (is_on(value)) meant["print-scaling"] = "fit";
    } else if (name == "booklet") {
      if (is_on(value)) meant["imposition-template"] = "booklet";
    } else if (name == "mirror") {
      meant["mirror"] = is_on(value) ? "true" : "false";
    } else if (name == "collate") {
      meant["sheet-collate"] = is_on(value) ? "collated" : "uncollated";
    } else {
      kept[given] = text;
    }
  }
  return with_set(kept, meant);
}

JobAttributes from_cups_options(const JobAttributes& options, const Printer& printer,
                                const PpdMeanings& meanings) {
  JobAttributes attributes = from_cups_layout_options(options);
  if (auto media = attributes.extract("media"))
    attributes.merge(meaning_of_media(printer, meanings, ascii_lower(media.mapped())));
  // CUPS's own banners, such as "confidential", print as the queue's.
  if (auto sheets = attributes.find("job-sheets"); sheets != attributes.end()) {
    auto names = split(ascii_lower(sheets->second), ',');
    for (auto& name : names) {
      if (contains(spelled("classified", "confidential", "form", "secret", "topsecret", "unclassified"),
                   name))
        name = "standard";
    }
    sheets->second = join(names, ",");
  }
  // As in CUPS, a PPD's option goes before the attribute that says the same.
  JobAttributes meant;
  std::erase_if(attributes, [&](const auto& given) {
    const std::string option = ascii_lower(given.first);
    const std::string choice = ascii_lower(given.second);
    const auto own = meanings.find(option + "=" + choice);
    const auto meaning = own != meanings.end() ? own->second : meaning_of_choice(printer, option, choice);
    for (const auto& [name, value] : meaning.value_or(JobAttributes{}))
      meant[name] = name == "finishings" && meant.contains(name) ? meant[name] + "," + value : value;
    return meaning.has_value() || option == "raw";
  });
  for (const auto& [name, value] : meant) attributes[name] = value;
  gather_paper(attributes);
  count_pages_before_number_up(attributes);
  return attributes;
}

}  // namespace quire
