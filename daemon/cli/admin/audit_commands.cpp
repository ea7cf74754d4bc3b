// This file implements `quire trace` and `quire audit`. They read the state folder, and so work whether or
// not the daemon is running.

#include <fmt/core.h>

#include <iostream>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "daemon/cli/admin/options.hpp"
#include "daemon/cli/admin/terminal.hpp"
#include "scheduler/audit/report.hpp"
#include "scheduler/audit/trace.hpp"

namespace quire {
namespace {

struct AuditOptions : AdminOptions {
  std::vector<std::string> code;
  AuditFilter filter;
  bool csv = false;
  bool verify = false;
};

void trace_page(const AuditOptions& options) {
  const auto code = read_trace_code(join(options.code, " "));
  if (!code) throw Failure("A trace code has twelve letters and digits, as in 7KXA-40MP-9HTC.");
  const auto record = find_trace(enter_state_folder(options).server.state_dir, *code);
  if (!record)
    throw Failure(
        fmt::format("No job has the code {}. It was misread, or this server did not print it or no longer "
                    "has its record.",
                    *code));
  if ((*record)["intact"] != true)
    std::cerr << "quire: warning: The audit log has been changed. `quire audit --verify` says where.\n";
  if (options.json) return print_json(*record);
  const auto field = [&](const char* name) { return cell_text(record->value(name, AuditRecord())); };
  const auto line = [](std::string_view label, const std::string& text) {
    fmt::print("{:10} {}\n", label, text);
  };
  line("Code", *code);
  line("User", field("user") + (field("verified") == "yes" ? " (verified)" : " (claimed, not verified)"));
  line("From", field("host"));
  line("Submitted", field("submitted"));
  line("Printed", field("started") + " to " + field("finished"));
  if (!field("released_by").empty()) line("Released", "by " + field("released_by"));
  line("Printer", field("printer") + ", through the queue " + field("queue"));
  line("Job", field("job") + ", " + field("state") + ". " + field("message"));
  line("Title", field("title"));
  line("SHA-256", field("sha256"));
}

/// JSON and CSV are written record by record, since the log may be too large to hold in memory.
void list_audit(const AuditOptions& options) {
  options.filter.check();
  const Settings settings = enter_state_folder(options);
  const bool listing = !options.verify;
  AuditRecord table = AuditRecord::array();
  std::size_t count = 0;
  if (listing) std::cout << (options.csv ? audit_csv_heading() : options.json ? "[" : "");
  const AuditCheck check =
      read_audit(settings.server.state_dir, listing ? "" : "\n", [&](const AuditRecord& record) {
        if (!options.filter.takes(record)) return;
        if (options.csv) {
          std::cout << audit_csv_row(record);
        } else if (options.json) {
          std::cout << (count++ > 0 ? ",\n" : "\n") << record.dump();
        } else {
          table.push_back(record);
        }
      });
  if (options.json && listing) std::cout << "\n]\n";
  if (options.json && !listing) {
    print_json({{"intact", check.fault.empty()},
                {"records", check.head.count},
                {"removed", check.removed},
                {"hash", check.head.hash},
                {"fault", check.fault}});
  }
  const bool for_people = !options.json && !options.csv;
  if (for_people && listing)
    print_table(table, {"job", "finished", "user", "verified", "queue", "state", "pages", "sheets", "trace",
                        "title"});
  if (!check.fault.empty()) throw Failure("The audit log fails its check. " + check.fault);
  if (for_people) {
    fmt::print("No record has been changed or lost. Records: {}.{}\n", check.head.count,
               check.head.hash.empty() ? "" : " Last hash: " + check.head.hash);
    if (check.removed > 0)
      fmt::print("The first {} have been removed for their age, as \"keep_audit\" asks.\n", check.removed);
  }
}

}  // namespace

void add_audit_commands(CLI::App& app) {
  const auto options = std::make_shared<AuditOptions>();
  CLI::App& trace = add_admin_command(app, "trace", "Say who printed the page that carries a code", *options);
  trace.add_option("code", options->code, "The code on the page")->required();
  trace.callback([options] { trace_page(*options); });

  CLI::App& audit = add_admin_command(app, "audit", "Verify the audit log, and list or export it", *options);
  AuditFilter& filter = options->filter;
  audit.add_option("-U,--user", filter.user, "Only this user's jobs; * and ? are wildcards");
  audit.add_option("-q,--queue", filter.queue, "Only this queue's");
  audit.add_option("-t,--title", filter.title, "Only those with this in the title");
  audit.add_option("--state", filter.state, "Only those that are completed, canceled or aborted");
  audit.add_option("--since", filter.since, "Only those that ended on or after this UTC date or time");
  audit.add_option("--until", filter.until, "Only those that ended on or before this UTC date or time");
  auto* verify = audit.add_flag("--verify", options->verify, "Only verify");
  audit.add_flag("--csv", options->csv, "Print CSV for a spreadsheet")->excludes("--json")->excludes(verify);
  audit.callback([options] { list_audit(*options); });
}

}  // namespace quire
