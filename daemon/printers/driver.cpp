#include "daemon/printers/driver.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/policy/ppd_words.hpp"
#include "core/system/installed.hpp"
#include "daemon/printers/ppd.hpp"

namespace quire {
namespace {

/// A line of *cupsFilter2, or of *cupsFilter, which does not say what it gives.
struct FilterLine {
  std::string takes;
  std::string gives = "application/octet-stream";
  std::int64_t cost = 0;
  std::string program;
};

FilterLine read_filter_line(const std::string& text) {
  std::istringstream words(text);
  FilterLine line;
  std::string word;
  words >> line.takes >> word;
  if (!parse_integer(word)) {
    line.gives = word;
    words >> word;
  }
  line.cost = std::clamp<std::int64_t>(parse_integer(word).value_or(0), 0, 1000);
  std::getline(words >> std::ws, line.program);
  if (line.program.starts_with("maxsize(")) line.program.erase(0, line.program.find(')') + 1);
  line.program = trim(line.program);
  return line;
}

/// The way from PDF to what a driver takes, with the costs that CUPS gives these converters.
struct Route {
  std::string_view takes;
  int cost;
  std::string_view converter;
};

constexpr std::array routes{Route{"application/vnd.cups-pdf", 0, ""},
                            Route{"application/pdf", 1, ""},
                            Route{"application/vnd.cups-raster", 99, "gstoraster"},
                            Route{"image/pwg-raster", 99, "gstoraster"},
                            Route{"application/vnd.cups-postscript", 100, "pdftops"},
                            Route{"application/postscript", 101, "pdftops"}};

void add_filter(Driver& driver, const std::filesystem::path& ppd, std::string_view name) {
  if (name.empty() || name == "-") return;
  const std::filesystem::path program = cups_programs() / "filter" / name;
  if (access(program.c_str(), X_OK) != 0) {
    throw Failure::of_policy(
        fmt::format("{} needs the filter {}. Install the vendor's driver, and cups-filters.", ppd.string(),
                    program.string()));
  }
  driver.filters.push_back(program);
}

Driver choose_filters(const Ppd& ppd, const std::filesystem::path& path) {
  auto lines = ppd.filters;
  // A PPD that names no filter for documents is of a PostScript printer.
  std::erase_if(lines,
                [](const std::string& line) { return line.starts_with("application/vnd.cups-command"); });
  if (lines.empty()) lines = {"application/vnd.cups-postscript application/postscript 0 -"};
  FilterLine best;
  const Route* way = nullptr;
  for (const auto& text : lines) {
    const FilterLine line = read_filter_line(text);
    for (const Route& route : routes) {
      if (route.takes != line.takes || (way != nullptr && route.cost + line.cost >= way->cost + best.cost))
        continue;
      best = line;
      way = &route;
    }
  }
  if (way == nullptr)
    throw Failure::of_policy(path.string() +
                             " has no filter that takes PDF, PostScript, CUPS raster or PWG raster.");
  Driver driver{.takes = best.takes, .gives = best.gives};
  // Drivers expect what pdftopdf does: it stands landscape sheets up, and writes a PDF printer's job control.
  add_filter(driver, path, "pdftopdf");
  add_filter(driver, path, way->converter);
  for (const auto& text : ppd.pre_filters) {
    const FilterLine line = read_filter_line(text);
    if (line.takes == best.takes) add_filter(driver, path, line.program);
  }
  add_filter(driver, path, best.program);
  return driver;
}

/// The first choice that is one of `words`, which are in lower case.
std::optional<std::string> choice_among(const PpdOption* option,
                                        std::initializer_list<std::string_view> words) {
  if (option == nullptr) return std::nullopt;
  for (const auto word : words) {
    for (const auto& choice : option->choices) {
      if (matches_pattern(word, choice)) return option->name + "=" + choice;
    }
  }
  return std::nullopt;
}

std::optional<std::string> sides_choice(const Ppd& ppd, Sides sides) {
  const PpdOption* option = ppd.find(ppd_words::duplex);
  if (sides == Sides::long_edge) return choice_among(option, ppd_words::long_edge);
  // CUPS 2.4.2's rastertohp asks for the long edge whichever it is given, so we turn the backs ourselves.
  const auto is_rastertohp = [](const std::string& line) { return line.ends_with("rastertohp"); };
  if (sides == Sides::short_edge && std::any_of(ppd.filters.begin(), ppd.filters.end(), is_rastertohp))
    return std::nullopt;
  if (sides == Sides::short_edge) return choice_among(option, ppd_words::short_edge);
  return choice_among(option, {"None", "False", "Off", "Simplex"});
}

std::optional<std::string> color_choice(const Ppd& ppd, ColorMode mode) {
  const PpdOption* option = ppd.find(ppd_words::color_model);
  if (mode == ColorMode::monochrome) return choice_among(option, ppd_words::grey);
  if (option == nullptr) return std::nullopt;
  // Any colour model that the administrator has preset stands.
  const PpdOption preset{option->name, {option->preset}};
  return choice_among(&preset, ppd_words::grey)
             ? choice_among(option, {"RGB", "CMYK", "*color*", "*rgb*", "*cmy*"})
             : std::nullopt;
}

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

std::vector<std::string> keywords_for(const PpdOption* option) {
  std::vector<std::string> words;
  if (option != nullptr)
    std::transform(option->choices.begin(), option->choices.end(), std::back_inserter(words), keyword_for);
  return words;
}

const PpdOption* tray_option(const Ppd& ppd) {
  return ppd.find({"InputSlot", "HPPaperSource"});
}

std::optional<std::string> keyword_choice(const PpdOption* option, const std::string& word) {
  if (option == nullptr) return std::nullopt;
  for (const auto& choice : option->choices) {
    if (keyword_for(choice) == word || ascii_lower(choice) == word) return option->name + "=" + choice;
  }
  return std::nullopt;
}

const PpdPaper* paper_for(const Ppd& ppd, const Media& media) {
  // "A4" comes before its variants, such as "A4.Borderless" and "A4Small".
  const PpdPaper* best = nullptr;
  for (const auto& paper : ppd.papers) {
    if (paper.media.matches(media.size()) && (best == nullptr || paper.name.size() < best->name.size()))
      best = &paper;
  }
  return best;
}

std::optional<std::string> paper_choice(const Ppd& ppd, const Media& media) {
  if (const PpdPaper* paper = paper_for(ppd, media)) return "PageSize=" + paper->name;
  if (!ppd.custom_sizes) return std::nullopt;
  return fmt::format("PageSize=Custom.{:.0f}x{:.0f}", media.width.points(), media.height.points());
}

/// "*StapleLocation SinglePortrait *OutputBin Stacker" as options.
std::optional<std::string> finishing_choice(const Ppd& ppd, Finishing finishing) {
  for (const auto& [number, code] : ppd.finishings) {
    if (number != static_cast<int>(finishing)) continue;
    std::istringstream words(code);
    std::vector<std::string> options;
    for (std::string name, choice; words >> name >> choice;) options.push_back(name.substr(1) + "=" + choice);
    return join(options, " ");
  }
  const PpdOption* staples = ppd.find({"StapleLocation"});
  if (finishing == Finishing::staple || finishing_name(finishing) == "staple-top-left")
    return choice_among(staples, {"SinglePortrait", "UpperLeft", "*TopLeft*", "1Staple*", "Single*"});
  return std::nullopt;
}

std::string driver_options(const Ppd& ppd, const Ticket& ticket) {
  const Output& output = ticket.output;
  // The sheets are laid out already, so the converters are not to scale them.
  std::vector<std::string> options{"print-scaling=none"};
  const auto offer = [&](const std::optional<std::string>& choice) {
    if (choice) options.push_back(*choice);
  };
  const auto demand = [&](const std::optional<std::string>& choice, std::string_view name,
                          std::string_view value) {
    if (!choice)
      throw Failure::of_policy(fmt::format("{} has no option for {}={}.", ticket.ppd.string(), name, value));
    options.push_back(*choice);
  };
  demand(paper_choice(ppd, output.media), "media", output.media.name);
  const auto sides = sides_choice(ppd, ticket.layout.sides);
  ticket.layout.two_sided() ? demand(sides, "sides", keyword(ticket.layout.sides)) : offer(sides);
  if (!output.tray.empty() && output.tray != "auto")
    demand(keyword_choice(tray_option(ppd), output.tray), "media-source", output.tray);
  offer(keyword_choice(ppd.find({"MediaType"}), output.media_type));
  offer(keyword_choice(ppd.find({"OutputBin"}), output.output_bin));
  offer(color_choice(ppd, output.color_mode));
  offer(keyword_choice(ppd.find({"Resolution"}), fmt::format("{}dpi", output.resolution.text())));
  if (output.quality != Output{}.quality)
    offer(choice_among(ppd.find({"cupsPrintQuality"}), {output.quality == 3 ? "Draft" : "High"}));
  for (const Finishing finishing : output.finishings)
    demand(finishing_choice(ppd, finishing), "finishings", finishing_name(finishing));
  return join(options, " ");
}

}  // namespace

Printer printer_from_ppd(const std::filesystem::path& ppd) {
  const Ppd file = read_ppd(ppd);
  choose_filters(file, ppd);
  Printer printer{.make_and_model = file.make_and_model,
                  .media = {},
                  .media_known = !file.custom_sizes,
                  .sides = {Sides::one_sided},
                  .color = file.color,
                  .trays = keywords_for(tray_option(file)),
                  .media_types = keywords_for(file.find({"MediaType"})),
                  .output_bins = keywords_for(file.find({"OutputBin"}))};
  const PpdOption* sizes = file.find({"PageSize"});
  for (const auto& paper : file.papers) {
    if (paper_for(file, paper.media) == &paper) printer.media.push_back(paper.media);
    if (sizes == nullptr || paper.name != sizes->preset) continue;
    printer.default_media = paper.media;
    printer.margins = paper.margins;
  }
  for (const Sides sides : {Sides::long_edge, Sides::short_edge}) {
    if (sides_choice(file, sides)) printer.sides.push_back(sides);
  }
  for (int number = static_cast<int>(Finishing::staple); number <= 101; ++number) {
    if (finishing_choice(file, Finishing{number})) printer.finishings.push_back(Finishing{number});
  }
  if (const PpdOption* resolution = file.find({"Resolution"})) {
    const auto dpi =
        parse_integer(resolution->preset.substr(0, resolution->preset.find_first_of("xd"))).value_or(0);
    if (dpi >= 72 && dpi <= 2400) printer.resolutions = {static_cast<int>(dpi)};
  }
  return printer;
}

Driver plan_driver(const Ticket& ticket) {
  const Ppd ppd = read_ppd(ticket.ppd);
  Driver driver = choose_filters(ppd, ticket.ppd);
  driver.options = driver_options(ppd, ticket);
  return driver;
}

}  // namespace quire
