// CUPS's own operations for listing queues, and the attributes that its clients expect of each.

#include <algorithm>
#include <climits>
#include "core/base/text.hpp"
#include "daemon/ipp/operations.hpp"

namespace quire {
namespace {

/// The bits of "printer-type" are those of libcups.
unsigned printer_type(Call& call, const Queue& queue, bool accepting) {
  const Printer printer = call.service.printer(queue);
  const auto finishes = [&](std::string_view kind) {
    return std::any_of(printer.finishings.begin(), printer.finishings.end(),
                       [&](Finishing each) { return finishing_name(each).starts_with(kind); });
  };
  unsigned type = CUPS_PRINTER_BW | CUPS_PRINTER_COPIES | CUPS_PRINTER_COLLATE | CUPS_PRINTER_SMALL;
  const auto add = [&](bool holds, unsigned bit) { type |= holds ? bit : 0; };
  add(queue.is_pool(), CUPS_PRINTER_CLASS);
  add(printer.color, CUPS_PRINTER_COLOR);
  add(printer.sides.size() > 1, CUPS_PRINTER_DUPLEX);
  add(finishes("staple"), CUPS_PRINTER_STAPLE);
  add(finishes("punch"), CUPS_PRINTER_PUNCH);
  add(!printer.media_known || !printer.media_ranges.empty(), CUPS_PRINTER_VARIABLE);
  add(queue.name == call.service.settings()->server.default_queue, CUPS_PRINTER_DEFAULT);
  add(!accepting, CUPS_PRINTER_REJECTING);
  add(queue.access.asks_for_password(), CUPS_PRINTER_AUTHENTICATED);
  return type;
}

Selection asked_of_printers(const Call& call) {
  return {call.request.find("requested-attributes"), {"all"}};
}

void list_printers(Call& call, bool only_pools) {
  std::map<std::string, const Queue*> by_name;
  for (const Queue& queue : call.service.settings()->queues) by_name[ascii_lower(queue.cups_name)] = &queue;
  const auto mask = static_cast<unsigned>(call.integer("printer-type-mask").value_or(0));
  const auto type = static_cast<unsigned>(call.integer("printer-type").value_or(0));
  const auto location = call.text("printer-location");
  const Selection selection = asked_of_printers(call);
  int left = call.integer("limit").value_or(INT_MAX);
  for (auto at = by_name.lower_bound(ascii_lower(call.text("first-printer-name").value_or("")));
       at != by_name.end() && left > 0; ++at) {
    const Queue& queue = *at->second;
    if ((only_pools && !queue.is_pool()) ||
        (location && ascii_lower(*location) != ascii_lower(queue.location)))
      continue;
    if (mask != 0 &&
        (printer_type(call, queue, call.service.status(queue).accepting) & mask) != (type & mask))
      continue;
    add_printer_group(call, queue, selection);
    --left;
  }
}

}  // namespace

void cups_get_printers(Call& call) {
  list_printers(call, false);
}

void cups_get_classes(Call& call) {
  list_printers(call, true);
}

void cups_get_default(Call& call) {
  add_printer_group(call, call.queue(), asked_of_printers(call));
}

// There is no "cups-version" here: a CUPS queue that saw one would pass on options that it has already
// applied.
void describe_for_cups(IppMessage& out, Call& call, const Queue& queue, const QueueStatus& status) {
  out.enums("printer-type", {static_cast<int>(printer_type(call, queue, status.accepting))});
  out.boolean("printer-is-shared", true);
  out.strings(IPP_TAG_NAME, "job-sheets-default",
              {queue.start_banner ? "standard" : "none", queue.end_banner ? "standard" : "none"});
  if (queue.access.asks_for_password()) out.words("auth-info-required", {"username", "password"});
  std::vector<std::string> names;
  std::vector<std::string> uris;
  for (const auto& member : queue.pool) {
    names.push_back(call.queue_name(member));
    uris.push_back(call.queue_uri(member, call.secure_uri));
  }
  out.strings(IPP_TAG_NAME, "member-names", names);
  out.strings(IPP_TAG_URI, "member-uris", uris);
}

}  // namespace quire
