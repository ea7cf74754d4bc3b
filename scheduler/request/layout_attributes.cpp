// The job attributes that say which pages go where.

#include <fmt/core.h>

#include <cstdlib>

#include <charconv>
#include <cmath>
#include "core/base/text.hpp"
#include "scheduler/request/draft.hpp"
#include "scheduler/request/manual_duplex.hpp"

namespace quire {
namespace {

Applied refuse(std::string because) {
  return Complaint{Objection::refused, std::move(because)};
}

Applied apply_count(int& setting, const std::string& value, int least, int most) {
  const auto count = parse_integer(value);
  if (!count || *count < least || *count > most)
    return refuse(fmt::format("is not a number from {} to {}", least, most));
  setting = static_cast<int>(*count);
  return {};
}

Applied apply_either(bool& setting, const std::string& value, std::string_view yes, std::string_view no) {
  if (value != yes && value != no) return refuse(fmt::format("is neither {} nor {}", yes, no));
  setting = value == yes;
  return {};
}

Applied apply_imposition(Draft& draft, const std::string& value) {
  Layout& layout = draft.ticket.layout;
  if (value == "booklet" || value == "signature") {
    layout.imposition = Imposition::saddle_stitch;
    if (value == "booklet") layout.signature_sheets = 0;
  } else if (auto complaint = apply_keyword(layout.imposition, value)) {
    return refuse(complaint->because + ", booklet, signature");
  }
  if (layout.imposition != draft.queue.layout.imposition) {
    layout.number_up = 1;
    if (draft.sides == Sides::one_sided) draft.sides.reset();
  }
  return {};
}

Applied apply_number_up(Draft& draft, const std::string& value) {
  Layout& layout = draft.ticket.layout;
  const auto count = parse_integer(value).value_or(0);
  if (!contains(number_up_choices, count)) return refuse("is not one of 1, 2, 4, 6, 9, 16");
  if (layout.folded() && count != 1) return refuse("cannot be combined with a folded booklet");
  // Dialogs send 1 when the user has chosen nothing.
  if (count != 1 || layout.imposition == Imposition::none) layout.number_up = static_cast<int>(count);
  return {};
}

Applied apply_direction_letters(Draft& draft, const std::string& value) {
  const auto letters = spelled("lrtb", "rltb", "lrbt", "rlbt", "tblr", "tbrl", "btlr", "btrl");
  const auto* found = std::find(letters.begin(), letters.end(), value);
  if (found == letters.end()) return refuse("is not a direction such as lrtb");
  draft.ticket.layout.direction = static_cast<Direction>(found - letters.begin());
  return {};
}

Applied apply_sides(Draft& draft, const std::string& value) {
  Sides sides{};
  if (auto complaint = apply_keyword(sides, value)) return complaint;
  if (draft.ticket.layout.folded() && sides == Sides::one_sided) {
    return Complaint{Objection::substituted, "was ignored, because a booklet needs both sides"};
  }
  if (!contains(draft.printer.sides, sides) &&
      !turns_by_hand(draft.queue, draft.printer, draft.ticket.layout))
    return Complaint{Objection::substituted, "is more than the printer can do"};
  draft.sides = sides;
  return {};
}

Applied apply_page_ranges(Draft& draft, const std::string& value) {
  auto ranges = parse_page_ranges(value);
  if (!ranges) return refuse("is not a list of ascending ranges such as 1-3,7");
  draft.ticket.page_ranges = std::move(*ranges);
  return {};
}

Applied apply_page_set(Draft& draft, const std::string& value) {
  Layout& layout = draft.ticket.layout;
  if (auto complaint = apply_keyword(layout.page_set, value)) return complaint;
  if (layout.page_set == PageSet::all || layout.imposition == Imposition::none) return {};
  layout.page_set = PageSet::all;
  return refuse("cannot be combined with a booklet or a cut stack");
}

Applied apply_pitch(std::optional<double>& setting, const std::string& value) {
  double pitch = 0;
  const char* end = value.data() + value.size();
  if (std::from_chars(value.data(), end, pitch).ptr != end || std::isnan(pitch) || pitch < 1 ||
      pitch > finest_text_pitch)
    return refuse(fmt::format("is not a number from 1 to {}", finest_text_pitch));
  setting = pitch;
  return {};
}

Applied apply_text_margin(std::optional<int>& setting, const std::string& value) {
  return apply_count(setting.emplace(), value, 0, widest_text_margin);
}

Applied apply_delivery(Draft& draft, const std::string& value) {
  const bool reversed = value.starts_with("reverse-order-face-");
  if (value == "system-specified") return {};
  if (!reversed && !value.starts_with("same-order-face-"))
    return refuse("is not a delivery such as reverse-order-face-up");
  draft.ticket.layout.reverse = reversed;
  return {};
}

Applied apply_document_handling(Draft& draft, const std::string& value) {
  if (!contains(spelled("single-document", "single-document-new-sheet", "separate-documents-collated-copies",
                        "separate-documents-uncollated-copies"),
                value)) {
    return refuse("is not a value such as single-document or separate-documents-collated-copies");
  }
  draft.ticket.join_documents = value == "single-document";
  // This is how CUPS and macOS ask for uncollated sheets.
  draft.ticket.collate = value != "separate-documents-uncollated-copies";
  return {};
}

Applied apply_separators(Draft& draft, const std::string& value) {
  auto members = parse_collections(value);
  return apply_keyword(draft.ticket.separators,
                       members.empty() ? value : members.front()["separator-sheets-type"]);
}

Applied apply_job_sheets(Draft& draft, const std::string& value) {
  // CUPS gives two names, for the start and the end.
  const auto names = split(value, ',');
  const auto known = spelled("none", "standard", "job-start-sheet", "job-end-sheet", "job-both-sheets");
  if (names.size() > 2 || !contains(known, names.front()) || !contains(known, names.back())) {
    return Complaint{Objection::substituted,
                     "is not one of none, standard, job-start-sheet, job-end-sheet, job-both-sheets"};
  }
  const bool start = names[0] != "none" && names[0] != "job-end-sheet";
  const bool end = names[0] == "job-end-sheet" || names[0] == "job-both-sheets" ||
                   (names.size() == 2 && names[1] != "none");
  const JobSheetsPolicy policy = draft.queue.job_sheets;
  if (policy == JobSheetsPolicy::choose || (policy == JobSheetsPolicy::add && start))
    draft.start_banner = start;
  if (policy == JobSheetsPolicy::choose || (policy == JobSheetsPolicy::add && end)) draft.end_banner = end;
  if ((start && !draft.start_banner) || (end && !draft.end_banner)) {
    return Complaint{Objection::substituted, "was ignored, because this queue's banners are fixed"};
  }
  return {};
}

Applied apply_job_sheets_collection(Draft& draft, const std::string& value) {
  auto members = parse_collections(value);
  if (members.size() != 1) return Complaint{Objection::substituted, "is not a collection"};
  return apply_job_sheets(draft, members.front()["job-sheets"]);
}

}  // namespace

Applied apply_orientation(Orientation& orientation, const std::string& value) {
  const auto number = parse_integer(value).value_or(0);
  if (number < 3 || number > 7) return apply_keyword(orientation, value);
  orientation = static_cast<Orientation>(number - 3);
  return {};
}

std::vector<AttributeHandler> layout_attributes() {
  using Value = const std::string&;
  return {
      {"imposition-template", apply_imposition},
      {"number-up", apply_number_up},
      {"presentation-direction-number-up",
       [](Draft& d, Value v) { return apply_keyword(d.ticket.layout.direction, v); }},
      {"number-up-layout", apply_direction_letters},
      {"sides", apply_sides},
      {"page-ranges", apply_page_ranges},
      {"page-set", apply_page_set},
      {"cpi", [](Draft& d, Value v) { return apply_pitch(d.ticket.layout.characters_per_inch, v); }},
      {"lpi", [](Draft& d, Value v) { return apply_pitch(d.ticket.layout.lines_per_inch, v); }},
      {"page-top", [](Draft& d, Value v) { return apply_text_margin(d.ticket.layout.text_margins.top, v); }},
      {"page-right",
       [](Draft& d, Value v) { return apply_text_margin(d.ticket.layout.text_margins.right, v); }},
      {"page-bottom",
       [](Draft& d, Value v) { return apply_text_margin(d.ticket.layout.text_margins.bottom, v); }},
      {"page-left",
       [](Draft& d, Value v) { return apply_text_margin(d.ticket.layout.text_margins.left, v); }},
      {"page-border", [](Draft& d, Value v) { return apply_keyword(d.ticket.layout.border, v); }},
      {"mirror", [](Draft& d, Value v) { return apply_either(d.ticket.layout.mirror, v, "true", "false"); }},
      {"page-delivery", apply_delivery},
      {"print-scaling", [](Draft& d, Value v) { return apply_keyword(d.ticket.layout.scaling, v); }},
      {"orientation-requested",
       [](Draft& d, Value v) { return apply_orientation(d.ticket.layout.orientation, v); }},
      {"copies", [](Draft& d, Value v) { return apply_count(d.ticket.copies, v, 1, most_copies); }},
      {"multiple-document-handling", apply_document_handling},
      {"sheet-collate",
       [](Draft& d, Value v) { return apply_either(d.ticket.collate, v, "collated", "uncollated"); }},
      {"separator-sheets", apply_separators},
      {"job-sheets", apply_job_sheets},
      {"job-sheets-col", apply_job_sheets_collection},
      {"quire-binding", [](Draft& d, Value v) { return apply_keyword(d.ticket.layout.binding, v); }},
      {"quire-signature-sheets",
       [](Draft& d, Value v) {
         return apply_count(d.ticket.layout.signature_sheets, v, 0, most_signature_sheets);
       }},
      {"quire-back-cover",
       [](Draft& d, Value v) { return apply_either(d.ticket.layout.back_cover, v, "true", "false"); }},
      {"quire-gutter",
       [](Draft& d, Value v) {
         return apply_count(d.ticket.layout.gutter.hundredths, v, 0, widest_gutter.hundredths);
       }},
      {"quire-creep",
       [](Draft& d, Value v) {
         return apply_count(d.ticket.layout.creep.hundredths, v, 0, most_creep.hundredths);
       }},
      {"quire-finishing-marks",
       [](Draft& d, Value v) { return apply_either(d.ticket.layout.finishing_marks, v, "true", "false"); }},
  };
}

}  // namespace quire
