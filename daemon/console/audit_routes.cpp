#include <fmt/core.h>

#include <deque>
#include <limits>

#include "daemon/console/routes.hpp"
#include "scheduler/audit/report.hpp"
#include "scheduler/audit/trace.hpp"

namespace quire {
namespace {

constexpr std::size_t most_exported_bytes = 64 << 20;
/// The other threads of the disk's lane stay free for uploads.
constexpr long most_audit_searches = 2;

/// `visit` runs on another thread.
Task<AuditCheck> search_audit(ApiCall& call, std::function<void(const AuditRecord&)> visit) {
  const AuditFilter filter = take_audit_filter(call);
  AuditCheck check;
  co_await search_off_thread(call.console, [&](const std::filesystem::path& state_dir) {
    check = read_audit(state_dir, "", [&](const AuditRecord& record) {
      if (filter.takes(record)) visit(record);
    });
  });
  co_return check;
}

// A log that has been tampered with may hold anything, and has to stay readable.
std::int64_t count_of(const AuditRecord& record, const char* name) {
  const auto found = record.find(name);
  return found != record.end() && found->is_number_integer() ? found->get<int>() : 0;
}

}  // namespace

Task<> search_off_thread(Console& console, std::function<void(const std::filesystem::path&)> search) {
  if (console.audit_searches.use_count() > most_audit_searches)
    throw Refusal(Denial::throttled, "Other searches of the audit log are running. Try again in a moment.");
  const std::shared_ptr<const bool> place = console.audit_searches;
  const std::filesystem::path state_dir = console.service.settings()->server.state_dir;
  co_await console.loop.off_thread(Lane::disk, [&] { search(state_dir); });
}

AuditFilter take_audit_filter(ApiCall& call) {
  AuditFilter filter{call.take("user"),  call.take("queue"), call.take("title"),
                     call.take("state"), call.take("since"), call.take("until")};
  call.refuse_other_parameters();
  try {
    filter.check();
  } catch (const Failure& failure) {
    throw Refusal(Denial::bad_request, failure.what());
  }
  return filter;
}

Task<HttpResponse> get_trace(ApiCall& call) {
  const auto code = read_trace_code(call.names[0]);
  if (!code)
    throw Refusal(Denial::bad_request, "A trace code has twelve letters and digits, as in 7KXA-40MP-9HTC.");
  std::optional<AuditRecord> record;
  co_await search_off_thread(
      call.console, [&](const std::filesystem::path& state_dir) { record = find_trace(state_dir, *code); });
  if (record) co_return json_response(*record);
  throw Refusal(Denial::not_found, fmt::format("No job has the code {}. It was misread, or this server did "
                                               "not print it or no longer has its record.",
                                               *code));
}

Task<HttpResponse> get_audit(ApiCall& call) {
  constexpr std::int64_t no_bound = std::numeric_limits<std::int64_t>::max();
  const std::int64_t limit = call.take_number("limit", 100, 1000);
  const std::int64_t before = call.take_number("before", no_bound, no_bound);
  std::deque<AuditRecord> latest;
  std::int64_t total = 0;
  const AuditCheck check = co_await search_audit(call, [&](const AuditRecord& record) {
    ++total;
    if (count_of(record, "record") < before) latest.push_front(record);
    if (std::ssize(latest) > limit) latest.pop_back();
  });
  const Json view{{"records", latest},
                  {"total", total},
                  {"intact", check.fault.empty()},
                  {"fault", check.fault},
                  {"hash", check.head.hash}};
  co_return json_response(view);
}

Task<HttpResponse> get_audit_csv(ApiCall& call) {
  HttpResponse response{200, "text/csv; charset=utf-8", audit_csv_heading()};
  co_await search_audit(call, [&](const AuditRecord& record) {
    response.body += audit_csv_row(record);
    if (response.body.size() <= most_exported_bytes) return;
    throw Refusal(Denial::too_large,
                  fmt::format("The export is over {} MiB. Narrow the search, or use `quire audit --csv`.",
                              most_exported_bytes >> 20));
  });
  response.headers.emplace_back("Content-Disposition", R"(attachment; filename="audit.csv")");
  co_return response;
}

}  // namespace quire
