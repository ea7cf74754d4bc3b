#include "daemon/chain/sandbox.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdlib>

#include "core/system/installed.hpp"
#include "core/ticket/stored.hpp"
#include "daemon/printers/ppd.hpp"

namespace quire {
namespace {

/// Vendors install a driver, with its libraries and tables, in /opt/VENDOR and link to it from CUPS's folder.
std::filesystem::path home_of_program(const std::filesystem::path& program) {
  std::error_code ignored;
  const std::filesystem::path real = std::filesystem::canonical(program, ignored);
  if (!real.native().starts_with("/opt/") || program.filename().native().starts_with("quire-"))
    return program.parent_path();
  return real.native().substr(0, real.native().find('/', 5));
}

}  // namespace

Sandbox::Sandbox(const Ticket& ticket, const std::vector<Stage>& stages, const Paths& documents,
                 const std::filesystem::path& scratch, FileGrants grants)
    : ticket_(ticket), folder_(scratch) {
  const std::string folder = folder_.path();
  const std::string ticket_file = folder + "/ticket.json";
  write_all(Descriptor::open(ticket_file, O_WRONLY | O_CREAT).get(), store_ticket(ticket));
  environment_ = {"QUIRE_TICKET=" + ticket_file,
                  "TMPDIR=" + folder,
                  "HOME=" + folder,
                  "LANG=C.UTF-8",
                  "CHARSET=utf-8",
                  "PATH=/usr/bin:/bin",
                  "PRINTER=" + ticket.job.queue};
  if (const char* zone = std::getenv("TZ")) environment_.push_back(std::string("TZ=") + zone);
  // LeakSanitizer needs ptrace.
  if (sanitized_build) environment_.emplace_back("ASAN_OPTIONS=detect_leaks=0");
  if (!ticket.ppd.empty()) {
    unpack_ppd(ticket.ppd, folder + "/printer.ppd");
    environment_.insert(environment_.end(),
                        {"PPD=" + folder + "/printer.ppd", "CUPS_SERVERBIN=" + cups_programs().string(),
                         "CUPS_DATADIR=/usr/share/cups", "CUPS_FONTPATH=/usr/share/cups/fonts",
                         "CUPS_SERVERROOT=" + folder, "CUPS_CACHEDIR=" + folder, "RIP_MAX_CACHE=128m"});
  }

  std::uint64_t mapped = 0;
  for (const auto& document : documents) {
    std::error_code error;
    const auto size = std::filesystem::file_size(document, error);
    mapped += error ? 0 : size;
    grants.read.push_back(document);
  }
  for (const auto& file : policy_files(ticket)) grants.read.push_back(file);
  for (const auto& stage : stages)
    grants.run.insert(grants.run.end(), {stage.program, home_of_program(stage.program)});
  grants.write.push_back(folder_.path());
  confinement_.emplace(grants, ticket.limits, mapped);
}

Launch Sandbox::launch(const Stage& stage, const Paths& files) const {
  const JobFacts& job = ticket_.job;
  Launch launch{stage.program,
                {job.queue.empty() ? "quire" : job.queue, std::to_string(static_cast<int>(job.id)), job.user,
                 job.title, "1", stage.options},
                environment_};
  for (const auto& file : files) launch.arguments.push_back(std::filesystem::absolute(file));
  launch.environment->insert(launch.environment->end(), stage.environment.begin(), stage.environment.end());
  launch.folder = folder_.path();
  launch.restraints = confinement_->restraints();
  return launch;
}

}  // namespace quire
