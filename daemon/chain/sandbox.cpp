#include "daemon/chain/sandbox.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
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

/// Where drivers keep settings of their own, such as which of HP's plug-ins are installed.
constexpr std::array driver_settings{"/etc/hp", "/var/lib/hp", "/etc/foomatic", "/etc/opt/brother"};

std::string printer_name(const Ticket& ticket) {
  return ticket.job.queue.empty() ? "quire" : ticket.job.queue;
}

/// Lays `folder` out like cupsd's own, and returns the variables that filter(7) promises a driver.
std::vector<std::string> prepare_for_driver(const Ticket& ticket, const std::string& folder) {
  // Epson's drivers pass over $PPD, and open the file by this name.
  const std::string ppd = folder + "/ppd/" + printer_name(ticket) + ".ppd";
  std::filesystem::create_directory(folder + "/ppd");
  copy_ppd_for_driver(ticket.ppd, ppd);
  const std::string programs = cups_programs();
  // foomatic-rip runs "pdftops" by name, and means CUPS's filter and not Poppler's program.
  return {"PATH=" + programs + "/filter:/usr/bin:/bin",
          "PPD=" + ppd,
          "PRINTER_INFO=" + printer_name(ticket),
          "PRINTER_LOCATION=",
          "DEVICE_URI=file:///dev/null",
          "SOFTWARE=CUPS/2.4",
          "USER=lp",
          "RIP_MAX_CACHE=128m",
          "CUPS_FILETYPE=document",
          "CUPS_MAX_MESSAGE=2047",
          "CUPS_SERVERBIN=" + programs,
          "CUPS_DATADIR=/usr/share/cups",
          "CUPS_FONTPATH=/usr/share/cups/fonts",
          "CUPS_SERVERROOT=" + folder,
          "CUPS_CACHEDIR=" + folder,
          "CUPS_STATEDIR=" + folder};
}

}  // namespace

Sandbox::Sandbox(const Ticket& ticket, const std::vector<Stage>& stages, const Paths& documents,
                 const std::filesystem::path& scratch, FileGrants grants)
    : ticket_(ticket), folder_(scratch) {
  const std::string folder = folder_.path();
  const std::string ticket_file = folder + "/ticket.json";
  write_all(Descriptor::open(ticket_file, O_WRONLY | O_CREAT).get(), store_ticket(ticket));
  environment_ = {
      "QUIRE_TICKET=" + ticket_file,    "TMPDIR=" + folder, "HOME=" + folder, "LANG=C.UTF-8", "CHARSET=utf-8",
      "PRINTER=" + printer_name(ticket)};
  if (const char* zone = std::getenv("TZ")) environment_.push_back(std::string("TZ=") + zone);
  // LeakSanitizer needs ptrace.
  if (sanitized_build) environment_.emplace_back("ASAN_OPTIONS=detect_leaks=0");
  if (std::any_of(stages.begin(), stages.end(), [](const Stage& stage) { return stage.of_driver; })) {
    const auto variables = prepare_for_driver(ticket, folder);
    environment_.insert(environment_.end(), variables.begin(), variables.end());
    grants.read.insert(grants.read.end(), driver_settings.begin(), driver_settings.end());
  } else {
    environment_.emplace_back("PATH=/usr/bin:/bin");
    if (!ticket.document_passwords.empty()) {
      const std::string file = folder + "/passwords.json";
      write_all(Descriptor::open(file, O_WRONLY | O_CREAT).get(), store_passwords(ticket.document_passwords));
      environment_.push_back("QUIRE_PASSWORDS=" + file);
    }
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
                {printer_name(ticket_), std::to_string(static_cast<int>(job.id)), job.user, job.title, "1",
                 stage.options},
                environment_};
  for (const auto& file : files) launch.arguments.push_back(std::filesystem::absolute(file));
  launch.environment->insert(launch.environment->end(), stage.environment.begin(), stage.environment.end());
  launch.folder = folder_.path();
  launch.restraints = confinement_->restraints();
  return launch;
}

}  // namespace quire
