// This file implements the commands for usage, quotas and the sheets that go on the printers.

#include <fmt/core.h>
#include <iostream>
#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "daemon/cli/admin/daemon_client.hpp"
#include "daemon/cli/admin/options.hpp"
#include "daemon/cli/admin/terminal.hpp"
#include "daemon/station/release_sheet.hpp"
#include "scheduler/audit/usage_report.hpp"

namespace quire {
namespace {

struct UsageOptions : AdminOptions {
  AuditFilter filter;
  std::string by = "user";
  bool csv = false;
  std::string user;
  std::int64_t pages = 0;
  std::int64_t color_pages = 0;
  double cost = 0;
  std::string queue;
  std::string host;
  std::string output;
};

void show_usage(const UsageOptions& options) {
  if (options.csv && options.json) throw Failure("Give either --csv or --json.");
  const auto subjects = all_keywords<UsageBy>();
  if (!from_keyword<UsageBy>(options.by)) throw Failure("--by is one of " + join(subjects, ", ") + ".");
  const Settings settings = enter_state_folder(options);
  const UsageReport report = report_usage(settings.server.state_dir, options.filter);
  if (options.csv) {
    std::cout << usage_csv(report);
    return;
  }
  auto view = usage_json(report, settings.server.currency);
  if (options.json) return print_json(view);
  auto rows = view[options.by + "s"];
  rows.push_back(view["total"]);
  rows.back()["name"] = "(all)";
  for (auto& row : rows)
    row["cost"] = money_text(money_of(row["cost"].get<double>()), settings.server.currency);
  print_table(rows,
              {"name", "jobs", "pages", "impressions", "sheets", "charged_sides", "color_sides", "cost"});
}

void show_balances(const UsageOptions& options, const nlohmann::ordered_json& answer) {
  if (options.json) return print_json(answer);
  if (answer["balances"].empty()) return fmt::print("No quota covers {}.\n", cell_text(answer["user"]));
  print_table(answer["balances"],
              {"quota", "measure", "per", "limit", "granted", "used", "reserved", "left", "renewed"});
}

void write_release_sheet(const UsageOptions& options) {
  const Settings settings = load_settings(options.file);
  const Queue& printer = settings.queue(options.queue);
  const std::string authority = options.host.empty() ? public_authority(settings.server) : options.host;
  const std::string sheet = release_sheet(authority, printer);
  WholeFile file(options.output, 0666);
  write_all(file.fd(), sheet);
  file.commit();
  if (options.json) return print_json({{"url", release_url(authority, printer)}});
  fmt::print("The code leads to {}\n", release_url(authority, printer));
}

}  // namespace

void add_usage_commands(CLI::App& app) {
  const auto options = std::make_shared<UsageOptions>();
  CLI::App& usage =
      add_admin_command(app, "usage", "Add up the pages and the costs of the jobs that have ended", *options);
  usage.add_option("--by", options->by, "The table's rows: user, group, queue, printer or day");
  usage.add_option("-u,--user", options->filter.user,
                   "Only this user's; * and ? stand for any text and any character");
  usage.add_option("-q,--queue", options->filter.queue, "Only this queue's");
  usage.add_option("--since", options->filter.since, "From this day or month on, in UTC")->type_name("DATE");
  usage.add_option("--until", options->filter.until, "Up to and including this day or month")
      ->type_name("DATE");
  usage.add_flag("--csv", options->csv, "Print every table as CSV");
  usage.callback([=] { show_usage(*options); });

  CLI::App& balance = add_admin_command(app, "balance", "Show what is left of a user's quotas", *options);
  balance.add_option("user", options->user, "The user, if not you");
  balance.callback([=] {
    show_balances(*options, ask_daemon(load_settings(options->file), "balance", {{"user", options->user}}));
  });

  CLI::App& grant =
      add_admin_command(app, "grant", "Add to a user's quotas until they are renewed", *options);
  grant.add_option("user", options->user, "The user")->required();
  grant.add_option("--pages", options->pages, "So many more printed sides");
  grant.add_option("--color-pages", options->color_pages, "So many more of them in colour");
  grant.add_option("--cost", options->cost, "So much more money");
  grant.callback([=] {
    show_balances(*options, ask_daemon(load_settings(options->file), "grant",
                                       {{"user", options->user},
                                        {"pages", options->pages},
                                        {"color_pages", options->color_pages},
                                        {"cost", options->cost}}));
  });

  CLI::App& sheet =
      add_admin_command(app, "release-sheet", "Make the sheet with a printer's QR code, as a PDF", *options);
  sheet.add_option("queue,-q,--queue", options->queue, "The printer's queue")->required();
  sheet.add_option("--output", options->output, "The file to write")->type_name("FILE")->required();
  sheet.add_option("--host", options->host, "The server as phones reach it")->type_name("HOST:PORT");
  sheet.callback([=] { write_release_sheet(*options); });
}

}  // namespace quire
