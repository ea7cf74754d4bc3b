#include "daemon/printers/ppd_features.hpp"

#include <algorithm>

#include "daemon/printers/ppd_words.hpp"

namespace quire {
namespace {

/// The option with the highest `rank`, which is 0 for those that are out of the question.
const PpdOption* best_option(const Ppd& ppd, int (*rank)(const PpdOption&)) {
  const PpdOption* best = nullptr;
  int highest = 0;
  for (const PpdOption& option : ppd.options) {
    const int own = option.installable ? 0 : rank(option);
    if (own > highest) best = &option;
    highest = std::max(highest, own);
  }
  return best;
}

const PpdChoice* choice_in_force(const PpdOption& option, const PpdSettings& changes) {
  const std::string& name = changes.contains(option.name) ? changes.at(option.name) : option.preset;
  return first_choice(option, [&](const PpdChoice& choice) { return choice.name == name; });
}

/// The edge that a choice of a duplex or a binding option flips a portrait sheet on.
std::optional<Sides> flip_of(const PpdChoice& choice) {
  const PpdWords words(choice);
  if (words.has({"no tumble", "long*"})) return Sides::long_edge;
  if (words.has({"tumble", "short*"})) return Sides::short_edge;
  if (sends(choice, {"/tumblefalse", "falsesettumble", "binding=longedge"})) return Sides::long_edge;
  if (sends(choice, {"/tumbletrue", "truesettumble", "binding=shortedge"})) return Sides::short_edge;
  return std::nullopt;
}

std::optional<Sides> sides_of(const PpdOption& option, const PpdChoice& choice) {
  const PpdWords words(choice);
  if (imposes(option, choice) || words.has({"manual*"})) return std::nullopt;
  // Lexmark's code for two sides falls back to "/Duplex false" where there is no duplexer.
  if (switches_off(choice) || words.has({"simplex", "single", "1 sided", "one sided"}) ||
      (sends(choice, {"/duplexfalse", "duplex=off"}) && !sends(choice, {"/duplextrue"})))
    return Sides::one_sided;
  if (const auto flip = flip_of(choice)) return flip;
  // These are the names in Electronics for Imaging's PPDs.
  if (choice.name == "Top" || choice.name == "TopTop") return Sides::long_edge;
  if (choice.name == "Bottom" || choice.name == "TopBottom") return Sides::short_edge;
  return std::nullopt;
}

/// For a choice that asks for both sides, and leaves the edge to another option.
bool only_asks_for_both_sides(const PpdChoice& choice) {
  return !flip_of(choice) && (switches_on(choice) || PpdWords(choice).has({"double", "2 sided"}) ||
                              sends(choice, {"/duplextrue", "truesetduplexmode", "duplex=on"}));
}

int rank_as_duplex(const PpdOption& option) {
  const auto is_two_sided = [&](const PpdChoice& choice) {
    return sides_of(option, choice).value_or(Sides::one_sided) != Sides::one_sided ||
           (!imposes(option, choice) && only_asks_for_both_sides(choice));
  };
  const PpdWords words(option);
  if (option.name == "Duplex") return first_choice(option, is_two_sided) != nullptr ? 3 : 0;
  if (words.has({"cover", "reverse", "manual*", "unit", "duplexer", "installed", "option*", "dry", "blank"}))
    return 0;
  if (words.has({"duplex*", "jclduplex", "sided", "sides", "2 side"}))
    return first_choice(option, is_two_sided) != nullptr ? 2 : 0;
  const auto starts_duplex = [&](const PpdChoice& choice) {
    return sends(choice, {"/duplextrue", "duplex=on"}) && is_two_sided(choice);
  };
  return first_choice(option, starts_duplex) != nullptr ? 1 : 0;
}

int rank_as_binding(const PpdOption& option) {
  const PpdWords words(option);
  return words.has({"binding", "tumble"}) && !words.has({"perfect", "ring", "cover", "loop"}) ? 1 : 0;
}

std::optional<Sides> binding_of(const PpdOption& option, const PpdChoice& choice) {
  if (const auto flip = flip_of(choice)) return flip;
  const PpdWords words(choice);
  if (PpdWords(option).has({"tumble"})) return switches_on(choice) ? Sides::short_edge : Sides::long_edge;
  if (words.has({"land*"})) return std::nullopt;
  if (words.has({"left", "right"})) return Sides::long_edge;
  return words.has({"top"}) ? std::optional(Sides::short_edge) : std::nullopt;
}

bool names_grey(const PpdWords& words) {
  return words.has(
      {"gray*", "grey*", "kgray", "cmygray", "mono*", "bw", "cmbw", "b w", "black white", "black and white"});
}

bool names_color(const PpdChoice& choice) {
  return PpdWords(choice).has({"color", "colour", "rgb", "cmy", "cmyk", "kcmy"});
}

bool sends_grey(const PpdChoice& choice) {
  // Code that names both models decides between them by some other option.
  return sends(choice, {"/processcolormodel/devicegray", "mode=grayscale", "/cupscolorspace0"}) &&
         !sends(choice, {"/devicecmy", "/devicergb"});
}

/// Whether it is an option such as "Print Color as Gray", and not one for how black and grey are made.
bool is_grey_switch(const PpdOption& option) {
  const PpdWords words(option);
  return option.name == "Gray" ||
         words.has({"as gray*", "in gray*", "as grey*", "in grey*", "black white"}) ||
         option.name.ends_with("Grayscale") || option.name.ends_with("Monochrome");
}

bool is_grey(const PpdOption& option, const PpdChoice& choice) {
  if (is_grey_switch(option) && switches_on(choice)) return true;
  return names_grey(PpdWords(choice)) || (choice.name == "Black" && option.choices.size() <= 3) ||
         sends_grey(choice);
}

int rank_as_color_mode(const PpdOption& option) {
  const auto grey = [&](const PpdChoice& choice) { return is_grey(option, choice); };
  const PpdWords words(option);
  if (first_choice(option, grey) == nullptr) return 0;
  if (option.name == "ColorModel") return 5;
  if (is_grey_switch(option)) return 3;
  if (words.has({"black", "gray", "grey", "separat*", "font", "watermark", "cover", "paper", "media"}))
    return 0;
  if (words.has({"color mode*", "colour mode*", "select color", "color type", "color mono", "mono color"}))
    return 4;
  if (first_choice(option, names_color) != nullptr) return 2;
  return first_choice(option, sends_grey) != nullptr ? 1 : 0;
}

const PpdOption* color_option(const Ppd& ppd) {
  const PpdOption* option = best_option(ppd, rank_as_color_mode);
  // On a monochrome printer, even the code for halftones may name the grey model.
  return option == nullptr || (!ppd.color && rank_as_color_mode(*option) == 1) ? nullptr : option;
}

/// Plain grey at the usual quality comes first, and grey that is mixed from coloured inks comes last.
int rank_as_grey(const PpdChoice& choice) {
  const PpdWords words(choice);
  if (words.has({"inverted", "cmy", "cmygray", "composite"})) return 0;
  return words.has({"draft", "best", "high", "photo"}) || !names_grey(words) ? 1 : 2;
}

}  // namespace

std::optional<PpdSettings> sides_settings(const Ppd& ppd, Sides sides) {
  const PpdOption* option = best_option(ppd, rank_as_duplex);
  // CUPS 2.4.2's rastertohp asks for the long edge whichever it is given, so we turn the backs ourselves.
  const auto is_rastertohp = [](const std::string& line) { return line.ends_with("rastertohp"); };
  if (option == nullptr ||
      (sides == Sides::short_edge && std::any_of(ppd.filters.begin(), ppd.filters.end(), is_rastertohp)))
    return std::nullopt;
  if (const auto* choice =
          first_choice(*option, [&](auto& each) { return sides_of(*option, each) == sides; }))
    return PpdSettings{{option->name, choice->name}};
  const PpdChoice* both = first_choice(*option, only_asks_for_both_sides);
  if (both == nullptr || sides == Sides::one_sided) return std::nullopt;
  PpdSettings settings{{option->name, both->name}};
  const PpdOption* binding = best_option(ppd, rank_as_binding);
  if (binding == nullptr) return sides == Sides::long_edge ? std::optional(settings) : std::nullopt;
  const auto binds = [&](const PpdChoice& choice) { return binding_of(*binding, choice) == sides; };
  const PpdChoice* edge = choice_in_force(*binding, {});
  if (edge == nullptr || !binds(*edge)) edge = first_choice(*binding, binds);
  if (edge != nullptr) settings[binding->name] = edge->name;
  return edge != nullptr || sides == Sides::long_edge ? std::optional(settings) : std::nullopt;
}

std::optional<PpdSettings> color_settings(const Ppd& ppd, ColorMode mode) {
  const PpdOption* option = color_option(ppd);
  if (option == nullptr || (mode == ColorMode::color && color_asked(ppd, {}) == mode)) return std::nullopt;
  const PpdChoice* best = nullptr;
  const auto rank = [&](const PpdChoice& choice) {
    if (mode == ColorMode::monochrome)
      return 2 * rank_as_grey(choice) + (choice.name == option->preset ? 1 : 0);
    if (PpdWords(choice).has({"draft", "best"})) return 1;
    return choice.name == "RGB" ? 3 : names_color(choice) || switches_off(choice) ? 2 : 0;
  };
  for (const PpdChoice& choice : option->choices) {
    if (is_grey(*option, choice) != (mode == ColorMode::monochrome)) continue;
    if (best == nullptr || rank(choice) > rank(*best)) best = &choice;
  }
  if (best == nullptr) return std::nullopt;
  return PpdSettings{{option->name, best->name}};
}

Sides sides_asked(const Ppd& ppd, const PpdSettings& changes) {
  const PpdOption* option = best_option(ppd, rank_as_duplex);
  const PpdChoice* choice = option == nullptr ? nullptr : choice_in_force(*option, changes);
  if (choice == nullptr) return Sides::one_sided;
  if (const auto sides = sides_of(*option, *choice)) return *sides;
  if (!only_asks_for_both_sides(*choice)) return Sides::one_sided;
  const PpdOption* binding = best_option(ppd, rank_as_binding);
  const PpdChoice* edge = binding == nullptr ? nullptr : choice_in_force(*binding, changes);
  return edge == nullptr ? Sides::long_edge : binding_of(*binding, *edge).value_or(Sides::long_edge);
}

ColorMode color_asked(const Ppd& ppd, const PpdSettings& changes) {
  const PpdOption* option = color_option(ppd);
  const PpdChoice* choice = option == nullptr ? nullptr : choice_in_force(*option, changes);
  return choice != nullptr && is_grey(*option, *choice) ? ColorMode::monochrome : ColorMode::color;
}

}  // namespace quire
