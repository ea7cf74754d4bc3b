#include <fmt/core.h>
#include <unistd.h>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "core/system/process.hpp"
#include "daemon/cli/doctor/checks.hpp"
#include "daemon/confine/confinement.hpp"
#include "daemon/identity/accounts/accounts.hpp"
#include "daemon/identity/accounts/system_account.hpp"
#include "scheduler/audit/log.hpp"

namespace quire {
namespace {

bool has_font_for(const std::string& language) {
  const Descriptor output = make_scratch_file();
  const Launch launch{.program = "/usr/bin/fc-list",
                      .arguments = {"fc-list", ":outline=true:lang=" + language, "family"},
                      .descriptors = {-1, output.get(), -1}};
  return exists(launch.program) && Process(launch).wait().ok() && file_size(output.get()) > 0;
}

}  // namespace

std::filesystem::path nearest_existing(std::filesystem::path path) {
  std::error_code ignored;
  while (path.has_relative_path() && !exists(path, ignored)) path = path.parent_path();
  return path;
}

bool can_use_state_folder(const Settings& settings) {
  return access(settings.server.state_dir.c_str(), R_OK | W_OK) == 0 || errno != EACCES;
}

void check_fonts(const Settings& settings, Findings& findings) {
  if (!has_font_for("en")) {
    findings.push_back({Verdict::fault, "fonts", "No font is installed, so nothing can be marked.",
                        "Install the packages fontconfig and fonts-dejavu-core."});
  } else if (!has_font_for("ja")) {
    findings.push_back({settings.server.language == "ja" ? Verdict::fault : Verdict::warning, "fonts",
                        "No font has Chinese, Japanese and Korean letters, so such text prints as boxes.",
                        "Install the package fonts-noto-cjk."});
  } else {
    findings.push_back(
        {Verdict::ok, "fonts", "There are fonts for Latin, Chinese, Japanese and Korean text."});
  }
}

void check_disk(const Settings& settings, Findings& findings) {
  constexpr std::uint64_t comfortable = 1 << 30;
  const std::filesystem::path folder = nearest_existing(settings.server.state_dir);
  const std::string name = settings.server.state_dir.string();
  if (!is_directory(folder) || (can_use_state_folder(settings) && access(folder.c_str(), W_OK) != 0))
    return findings.push_back({Verdict::fault, "disk",
                               fmt::format("The state folder {} cannot be written.", name),
                               R"(Make it a folder that the daemon's user owns, or change "state_dir".)"});
  const std::uint64_t free = std::filesystem::space(folder).available;
  const std::string sentence = fmt::format("{} MiB are free for {}.", free >> 20, name);
  const std::string advice =
      R"(Make room on that disk. "keep_documents" and "keep_audit" say how much Quire keeps.)";
  if (free < settings.server.limits.free_space)
    return findings.push_back({Verdict::fault, "disk",
                               sentence + R"( That is less than "free_space", so new jobs are refused.)",
                               advice});
  findings.push_back(free < comfortable
                         ? Finding{Verdict::warning, "disk", sentence + " A large job may not fit.", advice}
                         : Finding{Verdict::ok, "disk", sentence});
}

void check_confinement(const Settings& /*settings*/, Findings& findings) {
  const auto gaps = confinement_gaps();
  for (const auto& gap : gaps)
    findings.push_back({Verdict::warning, "confinement", gap,
                        "Use a current kernel with Landlock and seccomp switched on. A container has to "
                        "allow their system calls."});
  if (gaps.empty())
    findings.push_back(
        {Verdict::ok, "confinement", "The kernel keeps documents from other files and from the network."});
}

void check_audit_log(const Settings& settings, Findings& findings) {
  if (!can_use_state_folder(settings) || !exists(settings.server.state_dir / "jobs.db")) return;
  const AuditCheck check = read_audit(settings.server.state_dir, "\n", [](const AuditRecord& /*record*/) {});
  findings.push_back(
      check.fault.empty()
          ? Finding{Verdict::ok, "audit log", "No record has been changed or lost."}
          : Finding{Verdict::fault, "audit log", check.fault,
                    "Compare audit.jsonl with a backup, and find out who can write the state folder."});
}

void check_sign_in(const Settings& settings, Findings& findings) {
  const ServerSettings& server = settings.server;
  const std::string& service = server.pam_service;
  if (!service.empty()) {
    const bool found = std::filesystem::exists("/etc/pam.d/" + service) ||
                       std::filesystem::exists("/usr/lib/pam.d/" + service);
    findings.push_back(
        found ? Finding{Verdict::ok, "sign-in", fmt::format("The PAM service {} exists.", service)}
              : Finding{Verdict::fault, "sign-in", fmt::format("There is no PAM service {}.", service),
                        fmt::format("Write /etc/pam.d/{}, as docs/guide/directory.md shows.", service)});
  }
  if (!can_use_state_folder(settings)) return;
  const bool has_accounts = exists(server.state_dir / "accounts.db");
  for (const std::string& name : server.admins) {
    if (name.starts_with('@') || (has_accounts && Accounts(server.state_dir).find(name)) ||
        find_system_account(name))
      continue;
    findings.push_back({Verdict::warning, "sign-in",
                        fmt::format("The administrator {} has no account.", name),
                        fmt::format("Run `quire user add {}`.", name)});
  }
}

}  // namespace quire
