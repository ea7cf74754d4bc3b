// These targets fuzz the replies of printers, backends and filters.

#include "core/ticket/report.hpp"
#include "core/base/text.hpp"
#include "core/ipp/bytes.hpp"
#include "core/ticket/stored.hpp"
#include "daemon/delivery/backend_report.hpp"
#include "daemon/printers/anonymous_reply.hpp"
#include "daemon/printers/answer.hpp"
#include "daemon/printers/job_reply.hpp"
#include "daemon/printers/job_ticket.hpp"
#include "daemon/printers/reply_group.hpp"
#include "scheduler/request/offer.hpp"
#include "scheduler/request/resolve.hpp"
#include "tests/fuzz/harness.hpp"

namespace quire {
namespace {

/// Whatever a printer says about itself, its queue must still be able to make tickets, also after a restart.
void fuzz_answer(std::string_view bytes) {
  const std::string saved = anonymous_reply(bytes);
  require(!refuses([&] { require(ipp_records(saved).size() == ipp_records(bytes).size()); }));
  const std::string stored = store_printer(read_printer_answer(bytes).printer);
  require(!refuses([&] { require(store_printer(restore_printer(stored)) == stored); }));
  const Printer printer = queue_printer(plain_queue(), restore_printer(stored));
  for (const char* options :
       {"", "media=120x200mm print-color-mode=monochrome imposition-template=booklet"}) {
    const Ticket ticket = resolve_ticket(plain_queue(), printer, {}, parse_attributes(options)).ticket;
    require(ticket.output.resolution.usable() &&
            find_media(ticket.output.media.width, ticket.output.media.height));
    const std::unique_ptr<ipp_t, decltype(&ippDelete)> request(ippNew(), ippDelete);
    add_job_attributes(request.get(), ticket, {});
    require(!encode_ipp(request.get()).empty());
  }
}

void fuzz_lines(std::string_view bytes) {
  FilterReport report;
  for (const auto& line : split(bytes, '\n')) report.read(line);
  BackendReport backend("lpd://printer", true);
  for (const auto& line : split(bytes, '\n')) backend.read(line);
}

void fuzz_job_reply(std::string_view bytes) {
  const auto reply = read_job_reply(bytes);
  if (reply) require(is_utf8(refusal_of(*reply, "ipp://printer").what()));
}

}  // namespace

FuzzTargets report_targets() {
  return {{"answer", fuzz_answer}, {"lines", fuzz_lines}, {"job_reply", fuzz_job_reply}};
}

}  // namespace quire
