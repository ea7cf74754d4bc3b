// One libFuzzer program for every parser that Quire has of its own. QUIRE_FUZZ_TARGET picks one. A parser may
// refuse its input with a Failure; anything else, or a broken promise, is a finding.

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <map>

#include "conf/base/encoding.hpp"
#include "conf/base/failure.hpp"
#include "conf/base/text.hpp"
#include "conf/ipp/framing.hpp"
#include "conf/policy/document_format.hpp"
#include "conf/policy/placeholders.hpp"
#include "conf/request/offer.hpp"
#include "conf/request/resolve.hpp"
#include "conf/settings/settings.hpp"
#include "conf/system/files.hpp"
#include "conf/ticket/report.hpp"

#include "daemon/net/http.hpp"
#include "daemon/printers/answer.hpp"
#include "daemon/printers/backend_log.hpp"
#include "filters/ghostscript/pauses.hpp"
#include "filters/ghostscript/program_source.hpp"
#include "filters/optimize/content/rewrite.hpp"
#include "filters/raster/pixels.hpp"
#include "filters/raster/row_codec.hpp"
#include "filters/raster/scanner.hpp"
#include "filters/read/plain_text.hpp"
#include "overlay/merge/csv.hpp"
#include "scheduler/audit/trace.hpp"

namespace quire {
namespace {

void promise(bool kept) {
  if (!kept) std::abort();
}

void fuzz_settings(std::string_view bytes) {
  const Settings settings = parse_settings(bytes, "/nonexistent/quire.toml");
  for (const Queue& queue : settings.queues) resolve_ticket(queue, queue_printer(queue), {}, {});
}

void fuzz_attributes(std::string_view bytes) {
  static const Queue queue =
      parse_settings("[queue.q]\ndevice = \"dir:out\"", "/nonexistent/quire.toml").queues[0];
  static const Printer printer = queue_printer(queue);
  const Ticket ticket = resolve_ticket(queue, printer, {}, parse_attributes(bytes)).ticket;
  promise(ticket.copies >= 1 && ticket.copies <= most_copies &&
          find_media(ticket.output.media.width, ticket.output.media.height));
}

/// Where the bytes are cut must not matter.
void fuzz_ipp(std::string_view bytes) {
  IppFraming whole;
  IppFraming in_pieces;
  for (std::size_t length = 0; length < bytes.size(); length += 7) in_pieces.walk(bytes.substr(0, length));
  promise(whole.walk(bytes) == in_pieces.walk(bytes) && whole.length() == in_pieces.length());
  read_printer_answer(bytes);
}

void fuzz_raster(std::string_view bytes) {
  const Language language = bytes.starts_with("UNIR") ? Language::urf : Language::pwg_raster;
  RasterScanner scanner(language, [&](std::span<char> into) {
    const std::size_t count = bytes.copy(into.data(), 999);
    bytes.remove_prefix(count);
    return count;
  });
  while (const auto page = scanner.next()) {
    const RasterShape& shape = page->header.shape;
    RowReader reader(*page);
    std::vector<std::uint8_t> row(shape.row_bytes());
    std::vector<std::uint8_t> colors(std::size_t{3} * shape.width);
    for (const int y : {shape.height - 1, 0, shape.height / 2}) {
      decode_row(reader.find(y).encoded, shape.type, row);
      convert_row(row, shape.type, colors, 3);
    }
  }
}

void fuzz_text(std::string_view bytes) {
  promise(recognise_format(bytes).offset <= bytes.size() && is_utf8(clean_text(bytes)));
  placeholders_in(bytes);
  matches_pattern(bytes.substr(0, 20), bytes);
  read_trace_code(bytes);
  const std::string text = decode_document_text(bytes, std::nullopt);
  promise(is_utf8(text) && is_utf8(printable_line(text)));
}

void fuzz_csv(std::string_view bytes) {
  for (const CsvRecord& record : read_csv(decode_text(bytes), {"name", "badge"}))
    promise(record.values.size() == 2);
}

void fuzz_postscript(std::string_view bytes) {
  NoticeReader([](const std::vector<std::string>& fields) {
    operands_match({"[1 *]", "2.0"}, fields);
  }).take(bytes);
  const Descriptor file = make_scratch_file();
  write_all(file.get(), bytes);
  lseek(file.get(), 0, SEEK_SET);
  ProgramSource source({file.get()});
  std::string block(1000, '\0');
  std::size_t total = 0;
  while (const std::size_t count = source.read(block)) total += count;
  promise(total <= bytes.size());
}

void fuzz_content(std::string_view bytes) {
  struct Everything : ContentResources {
    FontFacts any_font{.identity = "font", .other_glyphs = {0.5, 0.5, {0, 0, 1, 1}}};
    const FontFacts* font(const std::string& /*name*/) override { return &any_font; }
    std::optional<XObjectFacts> x_object(const std::string& /*name*/) override { return XObjectFacts{}; }
  } resources;
  const Rewritten result = rewrite_content(bytes, resources, {slots::all, 1});
  if (result.content) promise(rewrite_content(*result.content, resources, {slots::all, 1}).understood);
}

/// What children and clients say in lines and headers.
void fuzz_lines(std::string_view bytes) {
  FilterReport report;
  BackendLog log({.transport = Transport::ipp}, true);
  for (const auto& line : split(bytes, '\n')) {
    report.read(line);
    log.read(line);
    const HttpRequest request{.path = percent_decode(line), .headers = {{"authorization", line}}};
    std::ignore = request.login();
    Network::parse(line);
    ListenAddress::parse(line);
  }
}

}  // namespace
}  // namespace quire

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace quire;
  static const auto target = std::map<std::string, void (*)(std::string_view)>{
      {"settings", fuzz_settings},
      {"attributes", fuzz_attributes},
      {"ipp", fuzz_ipp},
      {"raster", fuzz_raster},
      {"text", fuzz_text},
      {"csv", fuzz_csv},
      {"postscript", fuzz_postscript},
      {"content", fuzz_content},
      {"lines", fuzz_lines}}.at(std::getenv("QUIRE_FUZZ_TARGET"));
  try {
    target({reinterpret_cast<const char*>(data), size});
  } catch (const Failure& refusal) {
    promise(*refusal.what() != '\0');
  }
  return 0;
}
