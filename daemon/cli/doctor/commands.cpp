#include <fmt/core.h>
#include <algorithm>

#include "conf/settings/queue_links.hpp"
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "daemon/cli/admin/options.hpp"
#include "daemon/cli/admin/state_owner.hpp"
#include "daemon/cli/admin/terminal.hpp"
#include "daemon/cli/commands.hpp"
#include "daemon/cli/doctor/checks.hpp"
#include "scheduler/routing/rules.hpp"

namespace quire {
namespace {

/// Reads the settings as the daemon's user does, so that a file which only root can read shows as a fault.
std::optional<Settings> check_settings_file(const AdminOptions& options, Findings& findings) {
  const std::filesystem::path file = std::filesystem::absolute(options.file);
  try {
    become_state_owner(load_settings(file).server.state_dir);
    Settings settings = load_settings(file);
    check_rules(settings);
    findings.push_back({Verdict::ok, "settings", options.file + " is valid."});
    for (const auto& sentence : quota_warnings(settings))
      findings.push_back({Verdict::warning, "settings", sentence, R"(Give those queues "verify_by".)"});
    if (!can_use_state_folder(settings))
      findings.push_back({Verdict::warning, "settings",
                          "You cannot read the state folder, so the certificate, the accounts and the audit "
                          "log were not checked.",
                          "Run `sudo quire doctor`."});
    return settings;
  } catch (const Failure& failure) {
    findings.push_back({Verdict::fault, "settings", failure.what(),
                        "Mend that, or write a new conf file with `quire setup`. The daemon's user must be "
                        "able to read it."});
    return std::nullopt;
  }
}

void print_findings(const Findings& findings, bool json) {
  auto list = nlohmann::ordered_json::array();
  for (const auto& [verdict, subject, sentence, advice] : findings) {
    list.push_back(
        {{"verdict", keyword(verdict)}, {"subject", subject}, {"finding", sentence}, {"advice", advice}});
    if (json) continue;
    fmt::print("{:8} {}: {}\n", verdict == Verdict::fault ? "FAULT" : keyword(verdict), subject,
               clean_text(sentence, 2000));
    if (!advice.empty()) fmt::print("{:8} {}\n", "", advice);
  }
  if (json) print_json(list);
  std::fflush(stdout);
}

void doctor_command(const AdminOptions& options) {
  Findings findings;
  if (const auto settings = check_settings_file(options, findings)) {
    for (const auto check : {check_ports, check_announcing, check_server_certificate, check_sign_in,
                             check_fonts, check_disk, check_audit_log, check_confinement, check_queues}) {
      try {
        check(*settings, findings);
      } catch (const std::exception& error) {
        findings.push_back(
            {Verdict::fault, "this machine", error.what(), "Mend that, and run `quire doctor` again."});
      }
    }
  }
  print_findings(findings, options.json);
  std::vector<std::string> faulty;
  for (const Finding& finding : findings) {
    if (finding.verdict == Verdict::fault && std::count(faulty.begin(), faulty.end(), finding.subject) == 0)
      faulty.push_back(finding.subject);
  }
  if (!faulty.empty()) throw Failure("Something is wrong with: " + join(faulty, ", ") + ".");
  if (!options.json) fmt::print("No fault was found.\n");
}

}  // namespace

void add_doctor_command(CLI::App& app) {
  const auto options = std::make_shared<AdminOptions>();
  add_admin_command(app, "doctor", "Check the settings, the printers and this machine, and say what to mend",
                    *options)
      .callback([options] { doctor_command(*options); });
}

}  // namespace quire
