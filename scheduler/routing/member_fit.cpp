#include "scheduler/routing/member_fit.hpp"

#include <fmt/core.h>
#include <algorithm>
#include "core/base/text.hpp"
#include "scheduler/access/access.hpp"
#include "scheduler/request/document_options.hpp"
#include "scheduler/request/manual_duplex.hpp"

namespace quire {
namespace {

/// "A3", from iso_a3_297x420mm.
std::string short_name(const Media& media) {
  const auto parts = split(media.name, '_');
  std::string name = parts.size() == 3 ? parts[parts[0] == "custom" ? 2 : 1] : media.name;
  if (!name.empty()) name[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(name[0])));
  return name;
}

/// A page that is a little larger than the paper, as Letter is beside A4, is fitted as a matter of course.
bool would_shrink(const Media& page, const Output& output) {
  constexpr double tolerated = 1.2;
  const auto area = [](const Media& media) { return media.size().width * media.size().height; };
  return area(page) > tolerated * area(output.media) && !loaded_media(output, page.size());
}

/// `wanted` is the ticket for a printer that can do all that any member can.
std::vector<std::string> what_it_lacks(const Ticket& wanted, const Resolution& result,
                                       const JobAttributes& attributes, const RuleSubject& job) {
  const Ticket& got = result.ticket;
  std::vector<std::string> lacks;
  // A job that names its paper takes no other.
  if (wanted.output.other_media.empty() && !got.output.media.matches(wanted.output.media.size()))
    lacks.push_back("print on " + short_name(wanted.output.media));
  for (const Media& page : job.documents ? job.documents->page_sizes : std::vector<Media>{}) {
    if (lacks.empty() && wanted.layout.number_up == 1 && would_shrink(page, got.output) &&
        !would_shrink(page, wanted.output))
      lacks.push_back("print on " + short_name(page));
  }
  if (wanted.layout.two_sided() && !got.layout.two_sided())
    lacks.emplace_back(got.manual_duplex ? "print on both sides by itself" : "print on both sides");
  const auto mode = attributes.find("print-color-mode");
  if (mode != attributes.end() && ascii_lower(mode->second) == "color" &&
      wanted.output.color_mode != got.output.color_mode)
    lacks.emplace_back("print in colour");
  for (const Finishing finishing : wanted.output.finishings) {
    const auto& done = got.output.finishings;
    if (std::count(done.begin(), done.end(), finishing) == 0)
      lacks.push_back("do the finishing " + finishing_name(finishing));
  }
  return lacks;
}

std::string access_denial(const Queue& member, const Caller& sender, bool released) {
  if (const auto refusal = check_access(sender, QueueAction::submit, member)) return refusal->what();
  const auto lock = queue_lock(sender, member.access);
  if (!lock || (released && !lock->needs_name)) return "";
  return fmt::format("{} prints only what its owner has signed in to release.", member.name);
}

}  // namespace

std::string MemberFit::shortfall() const {
  if (!is_allowed()) return ruling.denial;
  return lacks.empty() ? "" : fmt::format("{} cannot {}.", member, join(lacks, " or "));
}

std::vector<MemberFit> fit_members(const Fleet& fleet, const Queue& pool, const RuleSubject& job,
                                   bool released) {
  const JobAttributes options = job.documents ? job.documents->options : JobAttributes{};
  const Printer offered = fleet.printer(pool);
  std::vector<MemberFit> fits;
  for (const Queue* member : fleet.members(pool)) {
    Queue both = combined(pool, *member);
    both.rules = member->rules;
    RuleSubject known = job;
    known.documents = job.documents.value_or(DocumentFacts{});
    known.formats = known.documents->formats;
    MemberFit& fit = fits.emplace_back(
        MemberFit{member->name, apply_rules(fleet, both, known, false).value_or(Ruling{both})});
    fit.ruling.queue.rules.clear();
    if (const std::string denial = access_denial(*member, job.sender, released); !denial.empty())
      fit.ruling.denial = denial;
    // The pool's presets are no proof that this printer has a stapler or a duplexer.
    Queue own = fit.ruling.queue;
    own.finishings = member->finishings;
    own.sides = member->sides;
    const Ticket wanted = resolve_with_document(pool, offered, {}, job.attributes, options).ticket;
    const Printer printer = fleet.printer(own);
    JobAttributes asked = job.attributes;
    if (pool.sides) asked.try_emplace("sides", keyword(*pool.sides));
    std::vector<std::string> finishings;
    finishings.reserve(wanted.output.finishings.size());
    for (const Finishing finishing : wanted.output.finishings)
      finishings.push_back(finishing_name(finishing));
    if (!finishings.empty()) asked["finishings"] = join(finishings, ",");
    const Resolution result =
        resolve_with_document(own, printer, {}, with_set(asked, fit.ruling.set), options);
    if (result.refusal() != nullptr && fit.is_allowed())
      fit.ruling.denial = fmt::format("{}: {}", member->name, result.refusal()->sentence);
    fit.lacks = what_it_lacks(wanted, result, job.attributes, job);
    fit.loses_color =
        known.documents->color_sides > 0 && wanted.output.color_mode != result.ticket.output.color_mode;
    if (!fit.lacks.empty()) fit.ruling.queue = own;
  }
  return fits;
}

std::vector<const MemberFit*> fit_for_printing(const std::vector<MemberFit>& fits, bool approved,
                                               bool anyway) {
  std::vector<const MemberFit*> found;
  for (const MemberFit& fit : fits) {
    if (fit.is_allowed() && (approved || fit.ruling.hold.empty())) found.push_back(&fit);
  }
  std::size_t fewest = anyway ? SIZE_MAX : 0;
  for (const MemberFit* fit : found) fewest = std::min(fewest, fit->lacks.size());
  std::erase_if(found, [&](const MemberFit* fit) { return fit->lacks.size() > fewest; });
  return found;
}

}  // namespace quire
