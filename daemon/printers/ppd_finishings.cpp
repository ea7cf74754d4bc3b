#include "daemon/printers/ppd_finishings.hpp"

#include <algorithm>

#include "daemon/printers/ppd_words.hpp"

namespace quire {
namespace {

/// A finishing that a choice gives, by its IPP keyword. The higher the rank, the better the choice fits it.
struct Meaning {
  std::string keyword;
  int rank = 1;
};
using Meanings = std::vector<Meaning>;

/// The edges of a portrait sheet that a choice names. Canon writes "LU" for left and up.
struct Edges {
  explicit Edges(const PpdWords& words)
      : left(words.has({"left", "upperleft", "lowerleft", "port l", "port lu", "port lb"})),
        right(words.has({"right", "upperright", "lowerright", "port r", "port ru", "port rb"})),
        top(words.has({"top", "upper*", "port u", "port lu", "port ru"})),
        bottom(words.has({"bottom", "lower*", "port b", "port lb", "port rb"})) {}

  [[nodiscard]] bool any() const { return left || right || top || bottom; }
  /// A finisher that is told no edge takes the left one.
  [[nodiscard]] std::string name() const {
    return left ? "left" : right ? "right" : top ? "top" : bottom ? "bottom" : "left";
  }

  bool left;
  bool right;
  bool top;
  bool bottom;
};

Meanings saddle_stitch() {
  return {{"saddle-stitch", 2}, {"booklet-maker", 2}};
}

Meanings staple_meanings(const PpdChoice& choice) {
  const PpdWords words(choice);
  const Edges edges(words);
  if (words.has({"saddle*", "booklet", "pamphlet", "2 at center"})) return saddle_stitch();
  if (words.has({"stapleless", "stapless", "free", "eco", "landscape", "punch"})) return {};
  // The number in a name such as Sharp's "Staple2" is only an index, so a count has to come from the text.
  if (PpdWords(choice.text).has({"2", "two"}) ||
      words.has({"2 staple*", "dual", "double", "middle", "center", "centre"})) {
    if (words.has({"double dual"})) return {};
    return {{"staple-dual-" + edges.name(), edges.any() ? 2 : 1}, {"staple", 1}};
  }
  if (words.has({"front", "back", "rear"})) return {{"staple", 2}};
  const std::string corner =
      std::string(edges.bottom ? "bottom-" : "top-") + (edges.right ? "right" : "left");
  return {{"staple-" + corner, edges.any() ? 2 : 1},
          {"staple", corner != "top-left" ? 2
                     : edges.any()        ? 4
                                          : 3}};
}

Meanings punch_meanings(const PpdChoice& choice, bool american) {
  const PpdWords words(choice);
  const PpdWords shown(choice.text);
  const Edges edges(words);
  if (words.has({"landscape", "short edge", "180", "staple", "gbc punch"})) return {};
  const PpdWords& counted = switches_on(choice) || shown.has({"2", "3", "4"}) ? shown : words;
  const std::string holes = words.has({"multi*"}) ? "multiple"
                            : counted.has({"4"})  ? "quad"
                            : counted.has({"3"})  ? "triple"
                            : counted.has({"2"})  ? "dual"
                                                  : "";
  const bool abroad = american ? words.has({"eu", "eur", "jp"}) : words.has({"us"});
  const int rank = abroad ? 1 : 2;
  Meanings meanings;
  if (!holes.empty()) meanings.push_back({"punch-" + holes + "-" + edges.name(), rank});
  const bool usual = holes.empty() || holes == (american ? "triple" : "dual");
  if (edges.name() == "left" && holes != "multiple") meanings.push_back({"punch", rank + (usual ? 2 : 0)});
  return meanings;
}

Meanings fold_meanings(const PpdOption& option, const PpdChoice& choice) {
  const PpdWords words(choice);
  if (words.has({"trim*"})) return {};
  // Konica Minolta's "Stapling" staples along the middle and does not fold.
  if (words.has({"stitch", "fold staple", "fold and staple"})) return saddle_stitch();
  if (words.has({"stapl*"})) return {{"saddle-stitch", 1}};
  if (words.has({"fold out"}) && words.has({"letter"})) return {{"fold-z"}};
  if (words.has({"zigzag"})) return {{"fold-z"}};
  if (words.has({"letter fold", "c fold*", "tri fold", "trifold"})) return {{"fold-letter"}};
  if (words.has({"parallel"})) return {{"fold-parallel"}};
  if (words.has({"gate"})) return {{"fold-gate"}};
  const bool half =
      words.has({"half", "bi fold", "bifold", "v fold*", "2 fold", "saddle", "booklet", "fold only"}) ||
      (switches_on(choice) && PpdWords(option).has({"half", "booklet", "center"}));
  if (!half || words.has({"z"})) return {};
  // A booklet's first side is its cover, which has to end up outside.
  const int rank = words.has({"inside", "individually"})              ? 1
                   : words.has({"outside", "out", "multi", "saddle"}) ? 3
                                                                      : 2;
  return {{"fold-half", rank}, {"fold", rank}};
}

Meanings meanings_of(const PpdOption& option, const PpdChoice& choice, bool american) {
  const PpdWords words(option);
  if (switches_off(choice) || leaves_to_printer(choice) || imposes(option, choice) ||
      PpdWords(choice).has({"off", "none", "no", "not", "every"}))
    return {};
  if (words.has({"stapl*", "stitch*"}) && !words.has({"fold*", "saddle"})) {
    const bool only_punches = PpdWords(choice).has({"punch"}) && !PpdWords(choice).has({"staple"});
    return only_punches ? punch_meanings(choice, american) : staple_meanings(choice);
  }
  if (words.has({"punch", "punching", "hole"})) return punch_meanings(choice, american);
  if (words.has({"fold", "folding", "saddle"})) return fold_meanings(option, choice);
  // An option whose name says nothing may still be known by its code.
  if (sends(choice, {"/staple2", "/staple3", "finish=staple"})) return staple_meanings(choice);
  if (sends(choice, {"/punch2", "/punch3", "/punch4", "setpunch=on"}))
    return punch_meanings(choice, american);
  return {};
}

/// Whether the option only says where another option's staples or holes go, as in Samsung's PPDs.
bool only_places(const PpdOption& option) {
  return PpdWords(option).has({"position"}) &&
         first_choice(option, [](const PpdChoice& choice) { return choice.name == "Left"; }) != nullptr;
}

bool may_finish(const PpdOption& option) {
  return !option.installable && !only_places(option) &&
         !PpdWords(option).has({"ring", "perfect", "count", "cover", "eco staple pos", "staple type", "pre",
                                "pattern", "orientation", "multi sheet", "page size", "page region"});
}

/// The settings of other options that a finishing needs beside its own.
PpdSettings companions(const Ppd& ppd, const std::string& keyword) {
  const std::string kind = keyword.substr(0, keyword.find('-'));
  PpdSettings settings;
  for (const PpdOption& option : ppd.options) {
    if (only_places(option) && PpdWords(option).has({kind}) && !PpdWords(option).has({"ring"}))
      settings[option.name] = "Left";
    // Canon chooses between wire staples and crimping in an option of its own.
    if (kind == "staple" && option.name == "StapleType" && option.preset == "StapleOff")
      settings[option.name] = "StapleON";
  }
  return settings;
}

}  // namespace

PpdFinishings finishings_of(const Ppd& ppd, const Media& media) {
  std::vector<std::pair<Meaning, PpdSettings>> found;
  for (const PpdOption& option : ppd.options) {
    if (!may_finish(option)) continue;
    for (const PpdChoice& choice : option.choices) {
      for (const Meaning& meaning : meanings_of(option, choice, media.name.starts_with("na_"))) {
        PpdSettings settings = companions(ppd, meaning.keyword);
        settings[option.name] = choice.name;
        found.emplace_back(meaning, std::move(settings));
      }
    }
  }
  std::stable_sort(found.begin(), found.end(),
                   [](const auto& a, const auto& b) { return a.first.rank > b.first.rank; });
  PpdFinishings finishings;
  for (const auto& [number, settings] : ppd.finishings) finishings[Finishing{number}].push_back(settings);
  for (auto& [meaning, settings] : found) {
    if (const auto finishing = find_finishing(meaning.keyword))
      finishings[*finishing].push_back(std::move(settings));
  }
  return finishings;
}

bool stitches_on_fold(Finishing finishing) {
  const std::string name = finishing_name(finishing);
  return name == "saddle-stitch" || name == "booklet-maker";
}

bool folds_in_half(Finishing finishing) {
  const std::string name = finishing_name(finishing);
  return name == "fold" || name == "fold-half";
}

bool has_no_finisher(const Ppd& ppd) {
  bool listed = false;
  for (const PpdOption& option : ppd.options) {
    if (!option.installable || !PpdWords(option).has({"finisher", "fold*", "saddle*", "booklet*"})) continue;
    if (!PpdWords(option.preset).has({"none", "false", "off", "not"})) return false;
    listed = true;
  }
  return listed;
}

PpdSettings nested_fold_settings(const Ppd& ppd) {
  for (const PpdOption& option : ppd.options) {
    if (option.installable || !PpdWords(option).has({"multi sheet fold"})) continue;
    if (const PpdChoice* on = first_choice(option, switches_on)) return {{option.name, on->name}};
  }
  return {};
}

}  // namespace quire
