#include "daemon/printers/abilities.hpp"

#include <algorithm>

#include "core/base/text.hpp"

namespace quire {
namespace {

using Listed = std::map<std::string, std::vector<ListedValue>>;

constexpr auto margin_attributes =
    spelled("media-top-margin", "media-right-margin", "media-bottom-margin", "media-left-margin");

std::vector<ListedValue> as_listed(const std::vector<int>& numbers) {
  std::vector<ListedValue> values;
  values.reserve(numbers.size());
  for (const int number : numbers) values.push_back({std::to_string(number)});
  return values;
}

/// A printer that leaves "media-col-supported" out shows its members by describing them.
std::vector<ListedValue> media_members(const ReplyGroup& reply) {
  auto members = reply.words("media-col-supported");
  if (!members.empty()) return members;
  for (const std::string name : {"media-source", "media-type"}) {
    if (reply.has(name + "-supported")) members.push_back({name});
  }
  for (const auto name : margin_attributes) {
    if (reply.has(std::string(name) + "-supported")) members.push_back({std::string(name)});
  }
  const auto signs =
      spelled("media-size-supported", "media-col-database", "media-col-default", "media-col-ready");
  if (!members.empty() || std::any_of(signs.begin(), signs.end(), [&](auto name) { return reply.has(name); }))
    members.push_back({"media-size"});
  return members;
}

Listed listed_in(const ReplyGroup& reply) {
  Listed listed{{"media-col", media_members(reply)}};
  for (const std::string name :
       {"sides", "print-color-mode", "output-mode", "media", "media-source", "media-type", "output-bin",
        "overrides", "imposition-template", "multiple-document-handling"}) {
    listed[name] = reply.words(name + "-supported");
  }
  for (const std::string name : {"print-quality", "finishings"}) listed[name] = as_listed(reply.enums(name));
  for (const auto name : margin_attributes)
    listed[std::string(name)] = as_listed(reply.numbers(std::string(name) + "-supported"));
  for (const Dpi dpi : reply.resolutions("printer-resolution-supported"))
    listed["printer-resolution"].push_back({dpi.text()});
  return listed;
}

void read_protocol(const ReplyGroup& reply, IppAbilities& ipp) {
  const auto operations = reply.enums("operations");
  ipp.create_job = is_among(operations, IPP_OP_CREATE_JOB) && is_among(operations, IPP_OP_SEND_DOCUMENT);
  ipp.media_overrides = ipp.lists("overrides", "pages") &&
                        (ipp.lists("overrides", "media") || ipp.lists("overrides", "media-col"));
  ipp.largest_pdf = std::uint64_t{1024} * std::max(0, reply.largest("pdf-k-octets-supported").value_or(0));
}

void read_color(const ReplyGroup& reply, Printer& printer) {
  IppAbilities& ipp = printer.ipp;
  const auto has_gray = [&](const char* attribute) {
    return std::any_of(gray_modes.begin(), gray_modes.end(),
                       [&](auto mode) { return ipp.lists(attribute, mode); });
  };
  const auto stated = reply.largest("color-supported");
  printer.color = stated ? *stated != 0
                         : ipp.lists("print-color-mode", "color") || ipp.lists("output-mode", "color") ||
                               !apple_numbers(reply, "srgb").empty() ||
                               is_among(reply.keywords("pwg-raster-document-type-supported"), "srgb_8");
  printer.needs_gray_pages = stated != 0 && !has_gray("print-color-mode") && !has_gray("output-mode");
  // "output-mode" is the older name. Some printers list both, and name only that one as taken in a job.
  const auto taken = reply.keywords("job-creation-attributes-supported");
  if (has_gray("print-color-mode") &&
      (is_among(taken, "print-color-mode") || !is_among(taken, "output-mode")))
    ipp.listed->erase("output-mode");
}

/// The values that a job can choose among, which for a member of "media-col" takes that member.
std::vector<std::string> choices_of(const IppAbilities& ipp, const std::string& attribute) {
  std::vector<std::string> choices;
  if (attribute.starts_with("media-") && !ipp.lists("media-col", attribute)) return choices;
  for (const ListedValue& value : ipp.listed->at(attribute)) {
    if (value.text != "none") choices.push_back(value.text);
  }
  return choices;
}

/// The first of `wanted` that is among the choices, in their spelling.
std::string first_choice(const std::vector<std::string>& choices, const std::vector<std::string>& wanted) {
  for (const auto& word : wanted) {
    const auto found =
        std::find_if(choices.begin(), choices.end(), [&](const auto& each) { return same_word(each, word); });
    if (found != choices.end()) return *found;
  }
  return choices.empty() ? "" : choices.front();
}

/// Goes by the bin's name, and else by its entry in "printer-output-tray" (PWG 5100.13).
bool stacks_face_up(const std::string& bin, const std::string& tray) {
  const std::string order = ascii_lower(field_of(tray, "stackingorder"));
  if (ascii_lower(bin).find("face-up") != std::string::npos || order == "lasttofirst") return true;
  return ascii_lower(bin).find("face-down") == std::string::npos && order != "firsttolast" &&
         ascii_lower(field_of(tray, "pagedelivery")).starts_with("faceup");
}

void read_bins(const ReplyGroup& reply, Printer& printer) {
  const auto& bins = printer.output_bins = choices_of(printer.ipp, "output-bin");
  const auto trays = reply.texts("printer-output-tray");
  for (std::size_t index = 0; index < bins.size(); ++index) {
    const auto named = std::find_if(trays.begin(), trays.end(), [&](const std::string& tray) {
      return same_word(field_of(tray, "name"), bins[index]);
    });
    const std::string tray = trays.size() == bins.size()    ? trays[index]
                             : named != trays.end()         ? *named
                             : index == 0 && !trays.empty() ? trays.front()
                                                            : "";
    if (stacks_face_up(bins[index], tray)) printer.face_up_bins.push_back(bins[index]);
  }
  const std::string stated = reply.text("output-bin-default");
  printer.default_bin = first_choice(bins, {stated});
  printer.face_up = bins.empty() ? stacks_face_up(stated, trays.empty() ? "" : trays.front())
                                 : is_among(printer.face_up_bins, printer.default_bin);
}

void read_job_choices(const ReplyGroup& reply, Printer& printer) {
  printer.trays = choices_of(printer.ipp, "media-source");
  printer.media_types = choices_of(printer.ipp, "media-type");
  const auto defaults = reply.collections("media-col-default");
  printer.default_media_type = first_choice(
      printer.media_types, {defaults.empty() ? "" : defaults.front()->text("media-type"), "stationery"});
  printer.qualities = reply.enums("print-quality");
  if (printer.qualities.empty()) printer.qualities = apple_numbers(reply, "pq");
  std::erase_if(printer.qualities,
                [](int quality) { return quality < IPP_QUALITY_DRAFT || quality > IPP_QUALITY_HIGH; });
  if (printer.qualities.empty()) printer.qualities = {IPP_QUALITY_NORMAL};
  std::sort(printer.qualities.begin(), printer.qualities.end());
  for (const int number : reply.enums("finishings"))
    add_once(printer.finishings, find_finishing(std::to_string(number)));
  std::erase(printer.finishings, Finishing::none);
  if (printer.ipp.lists("multiple-document-handling", "separate-documents-collated-copies"))
    printer.most_copies = std::max(1, reply.largest("copies-supported").value_or(1));
}

}  // namespace

Printer printer_in(const ReplyGroup& reply) {
  Printer printer{.make_and_model = reply.text("printer-make-and-model"), .sides = {Sides::one_sided}};
  printer.ipp.listed = listed_in(reply);
  for (const auto& sides : reply.keywords("sides-supported"))
    add_once(printer.sides, from_keyword<Sides>(sides));
  read_protocol(reply, printer.ipp);
  read_color(reply, printer);
  read_languages(reply, printer);
  read_paper(reply, printer);
  read_bins(reply, printer);
  read_job_choices(reply, printer);
  return printer;
}

}  // namespace quire
