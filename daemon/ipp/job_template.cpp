#include <algorithm>

#include "daemon/ipp/description.hpp"
#include "scheduler/request/manual_duplex.hpp"

namespace quire {
namespace {

template <class Value, class Convert>
auto each_as(const std::vector<Value>& values, Convert convert) {
  std::vector<decltype(convert(values.front()))> converted;
  converted.reserve(values.size());
  for (const auto& value : values) converted.push_back(convert(value));
  return converted;
}

void offer(IppMessage& out, const std::string& name, std::string_view preset,
           const std::vector<std::string>& choices) {
  out.word(name + "-default", preset);
  out.words(name + "-supported", choices);
}

template <Spelled Enum>
void offer(IppMessage& out, const std::string& name, Enum preset) {
  offer(out, name, keyword(preset), all_keywords<Enum>());
}

std::vector<std::string> starting_with(const std::string& first, std::vector<std::string> words) {
  std::erase(words, first);
  words.insert(words.begin(), first);
  return words;
}

void describe_finishing_templates(IppMessage& out, const std::vector<int>& offered, const Output& preset) {
  const auto name_of = [](int number) { return finishing_name(static_cast<Finishing>(number)); };
  const auto collection = [](const std::string& name) {
    IppMessage members;
    members.word("finishing-template", name);
    return members;
  };
  const auto names = each_as(offered, name_of);
  out.words("finishing-template-supported", names);
  out.word("finishings-col-supported", "finishing-template");
  out.collections("finishings-col-database", each_as(names, collection));
  out.collections("finishings-col-ready", each_as(names, collection));
  out.enums("finishings-ready", offered);
  const auto chosen = preset.finishings.empty() ? std::vector{Finishing::none} : preset.finishings;
  out.collections("finishings-col-default", each_as(each_as(chosen, finishing_name), collection));
}

void describe_output(IppMessage& out, const Queue& queue, const Printer& printer, const Output& preset) {
  const auto number_of = [](Finishing finishing) { return static_cast<int>(finishing); };
  const int none = number_of(Finishing::none);
  auto finishings = each_as(printer.finishings, number_of);
  std::erase(finishings, none);
  finishings.insert(finishings.begin(), none);
  out.enums("finishings-default",
            preset.finishings.empty() ? std::vector{none} : each_as(preset.finishings, number_of));
  out.enums("finishings-supported", finishings);
  describe_finishing_templates(out, finishings, preset);
  std::vector<std::string> modes{"auto", "monochrome"};
  if (printer.color) modes.emplace_back("color");
  // A client that asked a pool for colour as a matter of course would never use its monochrome members.
  offer(out, "print-color-mode",
        preset.color_mode == ColorMode::color && (queue.is_pool() || preset.gray_if_colorless)
            ? "auto"
            : keyword(preset.color_mode),
        modes);
  offer(out, "print-content-optimize", "auto", {"auto"});
  offer(out, "print-rendering-intent", "auto", {"auto"});
  out.enums("print-quality-default", {preset.quality});
  out.enums("print-quality-supported", printer.qualities);
  out.resolutions("printer-resolution-default", {preset.resolution});
  out.resolutions("printer-resolution-supported", printer.resolutions);
  // ipptool looks for "document-number", and PWG 5100.6 has "document-numbers".
  out.words("overrides-supported",
            {"pages", "document-number", "document-numbers", "media", "media-col", "orientation-requested"});
}

void describe_layout(IppMessage& out, const Queue& queue, const Printer& printer, const Ticket& preset) {
  const Layout& layout = preset.layout;
  const bool by_hand = turns_by_hand(queue, printer, {});
  auto sides = each_as(printer.sides, [](Sides each) { return std::string(keyword(each)); });
  if (by_hand) sides = all_keywords<Sides>();
  offer(out, "sides", keyword(by_hand ? finished_sides(preset) : layout.sides), sides);
  out.integer("number-up-default", layout.number_up);
  out.integers("number-up-supported", layout.folded()
                                          ? std::vector{1}
                                          : std::vector(number_up_choices.begin(), number_up_choices.end()));
  offer(out, "presentation-direction-number-up", layout.direction);
  offer(out, "print-scaling", layout.scaling);
  out.absent("orientation-requested-default");
  out.enums("orientation-requested-supported", {3, 4, 5, 6, 7});
  out.boolean("page-ranges-supported", true);
  offer(out, "page-set", "all",
        layout.imposition == Imposition::none ? all_keywords<PageSet>() : std::vector<std::string>{"all"});
  for (const std::string pitch : {"cpi", "lpi"}) {
    out.absent(pitch + "-default");
    out.range(pitch + "-supported", 1, finest_text_pitch);
  }
  for (const std::string edge : {"page-top", "page-right", "page-bottom", "page-left"}) {
    out.absent(edge + "-default");
    out.range(edge + "-supported", 0, widest_text_margin);
  }
  offer(out, "page-border", layout.border);
  out.boolean("mirror-default", layout.mirror);
  out.boolean("mirror-supported", true);
  offer(out, "page-delivery", layout.reverse ? "reverse-order-face-down" : "same-order-face-down",
        {"same-order-face-down", "reverse-order-face-down", "system-specified"});
  const std::vector<std::string> orders{"none",      "cut-and-stack", "booklet",
                                        "signature", "saddle-stitch", "flat-stitch"};
  offer(out, "imposition-template", keyword(layout.imposition), orders);
  offer(out, "quire-binding", layout.binding);
  const auto count = [&](const std::string& name, int usual, int most) {
    out.integer(name + "-default", usual);
    out.range(name + "-supported", 0, most);
  };
  count("quire-signature-sheets", layout.signature_sheets, most_signature_sheets);
  count("quire-gutter", layout.gutter.hundredths, widest_gutter.hundredths);
  count("quire-creep", layout.creep.hundredths, most_creep.hundredths);
  out.boolean("quire-back-cover-default", layout.back_cover);
  out.boolean("quire-back-cover-supported", true);
  out.boolean("quire-finishing-marks-default", layout.finishing_marks);
  out.boolean("quire-finishing-marks-supported", true);
}

void describe_sets(IppMessage& out, const Queue& queue, const Ticket& preset) {
  out.integer("job-priority-default", usual_priority);
  out.integer("job-priority-supported", highest_priority);
  out.integer("copies-default", preset.copies);
  out.range("copies-supported", 1, most_copies);
  offer(out, "multiple-document-handling", "separate-documents-collated-copies",
        {"separate-documents-collated-copies", "separate-documents-uncollated-copies", "single-document",
         "single-document-new-sheet"});
  offer(out, "sheet-collate", "collated", {"collated", "uncollated"});
  const std::string banners = queue.start_banner ? (queue.end_banner ? "job-both-sheets" : "job-start-sheet")
                                                 : (queue.end_banner ? "job-end-sheet" : "none");
  std::vector<std::string> choices{"none"};
  if (queue.job_sheets != JobSheetsPolicy::ignore)
    choices = {"none", "standard", "job-start-sheet", "job-end-sheet", "job-both-sheets"};
  offer(out, "job-sheets", banners, starting_with(banners, choices));
  IppMessage sheets;
  sheets.word("job-sheets", banners);
  out.collection("job-sheets-col-default", sheets);
  out.word("job-sheets-col-supported", "job-sheets");
  IppMessage separators;
  separators.word("separator-sheets-type", keyword(queue.separators));
  out.collection("separator-sheets-default", separators);
  out.word("separator-sheets-supported", "separator-sheets-type");
  out.words("separator-sheets-type-supported", all_keywords<Separators>());
  offer(out, "job-hold-until", "no-hold", hold_choices());
  out.range("job-hold-until-time-supported", 0, INT_MAX);
}

}  // namespace

IppMessage describe_job_template(const Queue& queue, const Printer& printer) {
  const Ticket preset = resolve_ticket(queue, printer, {}, {}).ticket;
  IppMessage out(IPP_TAG_PRINTER);
  describe_paper(out, printer, preset.output);
  describe_output(out, queue, printer, preset.output);
  describe_layout(out, queue, printer, preset);
  describe_sets(out, queue, preset);
  return out;
}

}  // namespace quire
