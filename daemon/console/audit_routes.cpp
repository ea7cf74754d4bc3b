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

Task<> search_off_thread(Console& console, std::function<void(const std::filesystem::path&)> search) {
  if (console.audit_searches.use_count() > most_audit_searches)
    throw Refusal(Denial::throttled, "Other searches of the audit log are running. Try again in a moment.");
  const std::shared_ptr<const bool> place = console.audit_searches;
  const std::filesystem::path state_dir = console.service.settings()->server.state_dir;
  co_await console.loop.off_thread(Lane::disk, [&] { search(state_dir); });
}

/// Takes the filter from what is left of the query. `visit` runs on another thread.
Task<AuditCheck> search_audit(ApiCall& call, std::function<void(const AuditRecord&)> visit) {
  const AuditFilter filter{call.take("user"),  call.take("queue"), call.take("title"),
                           call.take("state"), call.take("since"), call.take("until")};
  call.refuse_other_parameters();
  try {
    filter.check();
  } catch (const Failure& failure) {
    throw Refusal(Denial::bad_request, failure.what());
  }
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

std::string text_of(const AuditRecord& record, const char* name) {
  const auto found = record.find(name);
  return found != record.end() && found->is_string() ? found->get<std::string>() : "";
}

struct Usage {
  std::int64_t jobs = 0;
  std::int64_t pages = 0;
  std::int64_t impressions = 0;
  std::int64_t sheets = 0;

  void add(const AuditRecord& record) {
    ++jobs;
    pages += count_of(record, "pages");
    impressions += count_of(record, "impressions");
    sheets += count_of(record, "sheets");
  }
  [[nodiscard]] Json view() const {
    return {{"jobs", jobs}, {"pages", pages}, {"impressions", impressions}, {"sheets", sheets}};
  }
};

Json usage_rows(const std::map<std::string, Usage>& by_name) {
  Json rows = Json::array();
  for (const auto& [name, usage] : by_name) {
    rows.push_back({{"name", name}});
    rows.back().update(usage.view());
  }
  return rows;
}

}  // namespace

Task<HttpResponse> get_trace(ApiCall& call) {
  const auto code = read_trace_code(call.names[0]);
  if (!code)
    throw Refusal(Denial::bad_request, "A trace code has twelve letters and digits, as in 7KXA-40MP-9HTC.");
  std::optional<AuditRecord> record;
  co_await search_off_thread(
      call.console, [&](const std::filesystem::path& state_dir) { record = find_trace(state_dir, *code); });
  if (record) co_return json_response(*record);
  throw Refusal(
      Denial::not_found,
      fmt::format("No job has the code {}. It was misread, or this server did not print it.", *code));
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

Task<HttpResponse> get_usage(ApiCall& call) {
  Usage total;
  std::map<std::string, Usage> users;
  std::map<std::string, Usage> queues;
  std::map<std::string, Usage> days;
  co_await search_audit(call, [&](const AuditRecord& record) {
    total.add(record);
    users[text_of(record, "user")].add(record);
    queues[text_of(record, "queue")].add(record);
    days[text_of(record, "finished").substr(0, 10)].add(record);
  });
  const Json view{{"total", total.view()},
                  {"users", usage_rows(users)},
                  {"queues", usage_rows(queues)},
                  {"days", usage_rows(days)}};
  co_return json_response(view);
}

}  // namespace quire
