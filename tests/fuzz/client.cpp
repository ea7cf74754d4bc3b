// These targets fuzz everything that clients send, except for documents.

#include "core/base/text.hpp"
#include "core/ipp/framing.hpp"
#include "core/url/request_url.hpp"
#include "daemon/cups/job_options.hpp"
#include "daemon/delivery/folder_file.hpp"
#include "daemon/ipp/message.hpp"
#include "daemon/ipp/target.hpp"
#include "daemon/net/admission.hpp"
#include "daemon/net/request_text.hpp"
#include "daemon/senders/formats/lpd_text.hpp"
#include "daemon/senders/formats/raw_stream.hpp"
#include "scheduler/access/caller.hpp"
#include "scheduler/audit/report.hpp"
#include "scheduler/audit/trace.hpp"
#include "scheduler/request/cups_options.hpp"
#include "scheduler/request/offer.hpp"
#include "scheduler/request/resolve.hpp"
#include "tests/fuzz/harness.hpp"

namespace quire {
namespace {

void check_ticket_for(const JobAttributes& attributes) {
  static const Printer printer = queue_printer(plain_queue());
  const Ticket ticket = resolve_ticket(plain_queue(), printer, {}, attributes).ticket;
  require(ticket.copies >= 1 && ticket.copies <= most_copies &&
          find_media(ticket.output.media.width, ticket.output.media.height));
}

/// Fuzzes job attributes in the text form in which `quire render -o`, the console and cupsd give them.
void fuzz_attributes(std::string_view bytes) {
  const JobAttributes options = parse_attributes(bytes);
  check_ticket_for(options);
  check_ticket_for(layout_options(options));
  check_ticket_for(from_cups_options(options, {.trays = {"tray-1"}, .media_types = {"labels"}}, {}));
}

/// The framing must give the same result however the bytes are split into pieces.
void fuzz_ipp(std::string_view bytes) {
  IppFraming whole;
  IppFraming in_pieces;
  for (std::size_t length = 0; length < bytes.size(); length += 7) in_pieces.walk(bytes.substr(0, length));
  const auto state = whole.walk(bytes);
  require(state == in_pieces.walk(bytes) && whole.length() == in_pieces.length());
  if (state != IppFraming::State::complete) return;
  const auto request = IppMessage::decode(bytes.substr(0, whole.length()));
  if (!request) return;
  JobAttributes attributes;
  for (ipp_attribute_t* attribute : request->attributes())
    attributes[std::string(attribute_name(attribute))] = attribute_text(attribute);
  check_ticket_for(attributes);
}

void fuzz_request_target(std::string_view text) {
  const RequestTarget target = parse_request_target(text);
  if (const auto named = Target::parse(target.path); named && named->job) require(*named->job >= JobId{1});
  if (const auto names = match_path("/api/v1/previews/*/*", target.path))
    require(target.path == "/api/v1/previews/" + names->at(0) + "/" + names->at(1));
  auto query = parse_query(target.query);
  read_trace_code(query["code"]);
  require(job_file_stem({.title = query["title"]}).find_first_of(std::string_view("/\0", 2)) ==
          std::string::npos);
  refuses([&] { AuditFilter{.state = query["state"], .since = query["since"]}.check(); });
}

/// The authority is put into URIs and pages, so it must be plain text. Clients send it back, so it must be
/// accepted again.
void fuzz_host(std::string_view text) {
  const ServerSettings server{.host_names = {"*.example.com"}};
  const ListenAddress reached{IpAddress::parse("127.0.0.1"), 8631};
  if (const auto authority = own_authority(server, text, reached)) {
    require(authority->find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-_:[]") == std::string::npos &&
            own_authority(server, *authority, reached) == authority);
  }
}

/// Each line is tried as a request's target, and as each header that Quire takes apart.
void fuzz_http(std::string_view bytes) {
  for (const auto& line : split(bytes, '\n')) {
    fuzz_request_target(line);
    fuzz_host(line);
    require(origin_matches_host("https://" + line, line) == parse_host_header(line).has_value());
    require(cookie_value(line, "quire-8631").find(';') == std::string::npos);
    if (const auto login = HttpRequest{.headers = {{"authorization", line}}}.login())
      require(without_domain(login->name, {"*"}).empty() == login->name.empty());
    Network::parse(line);
    ListenAddress::parse(line);
  }
}

void fuzz_lpd(std::string_view bytes) {
  for (const auto& line : split(bytes, '\n'))
    refuses([&] { require(LpdLine::parse(line).file_size() != 0); });
  const ControlFile control = ControlFile::parse(bytes);
  require(!control.files.empty() && control.files.size() * control.copies <= bytes.size() &&
          is_utf8(control.user + control.title));
}

/// Each job's user, title and bytes.
std::vector<std::array<std::string, 3>> raw_jobs(std::string_view bytes, std::size_t piece) {
  RawStream stream;
  const auto feed = [&] {
    bytes.empty() ? stream.end() : stream.add(bytes.substr(0, piece));
    bytes.remove_prefix(std::min(piece, bytes.size()));
  };
  std::vector<std::array<std::string, 3>> jobs;
  for (bool begun = false; (begun = stream.begin_job()) || !stream.ended();) {
    if (begun) jobs.push_back({stream.user(), stream.title(), stream.take()});
    for (bool first = !begun; first || !stream.job_is_over(); first = false) {
      feed();
      if (begun) jobs.back()[2] += stream.take();
    }
  }
  return jobs;
}

/// The jobs must be the same however the bytes are split into pieces, and together be the start of the
/// stream.
void fuzz_raw_stream(std::string_view bytes) {
  const auto jobs = raw_jobs(bytes, bytes.size());
  require(jobs == raw_jobs(bytes, 1) && jobs == raw_jobs(bytes, 7));
  for (const auto& [user, title, document] : jobs)
    require(take_prefix(bytes, document) && is_utf8(user + title));
}

}  // namespace

FuzzTargets client_targets() {
  return {{"attributes", fuzz_attributes},
          {"ipp", fuzz_ipp},
          {"http", fuzz_http},
          {"lpd", fuzz_lpd},
          {"raw_stream", fuzz_raw_stream}};
}

}  // namespace quire
