#include "daemon/delivery/backend_link.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <sys/auxv.h>
#include <sys/socket.h>
#include <unistd.h>
#include <csignal>
#include "core/system/installed.hpp"

namespace quire {
namespace {

using namespace std::chrono_literals;

std::filesystem::path backend_program(const Device& device) {
  return cups_programs() / "backend" / device.backend();
}

/// The lpd and usb backends are installed without execute permission for others, which tells cupsd to run
/// them as root. They can do without that privilege, and the dynamic linker can run them.
void run_through_linker(Launch& launch) {
  Dl_info linker{};
  const auto* base = reinterpret_cast<void*>(getauxval(AT_BASE));  // NOLINT(performance-no-int-to-ptr)
  if (access(launch.program.c_str(), R_OK) != 0 || dladdr(base, &linker) == 0)
    throw Failure::of_policy(fmt::format("Only root may run the backend {}.", launch.program.string()));
  launch.arguments.front() = launch.program;
  launch.program = linker.dli_fname;
  launch.arguments.insert(launch.arguments.begin(), launch.program);
}

}  // namespace

std::string missing_backend(const Device& device) {
  std::error_code ignored;
  if (device.backend().empty() || std::filesystem::exists(backend_program(device), ignored)) return "";
  return fmt::format(
      "The device needs CUPS's backend {}, which is not installed. It comes with the {} package.",
      backend_program(device).string(), device.backend() == "smb" ? "smbclient" : "cups");
}

std::string backend_uri(const Device& device) {
  if (device.transport != Transport::lpd) return device.uri;
  const auto mark = device.uri.find('?');
  std::string uri = device.uri.substr(0, mark);
  if (uri.find('/', uri.find("://") + 3) == std::string::npos) uri += '/';
  // Many printers acknowledge a job only once it has printed, and the backend would send it again after five
  // minutes. It takes the last of an option that is given twice.
  uri += "?contimeout=30&snmp=false&timeout=86400";
  return mark != std::string::npos && mark + 1 < device.uri.size() ? uri + "&" + device.uri.substr(mark + 1)
                                                                   : uri;
}

BackendLink::BackendLink(const LinkContext& context)
    : PrinterLink(context),
      report_(context.destination.device.identity, context.destination.device.transport == Transport::lpd) {}

int BackendLink::open() {
  throw Failure("A backend cannot be given a job while it is being made.");
}

void BackendLink::send_file(const std::filesystem::path& file, const std::vector<PaperRun>& /*papers*/) {
  const Device& device = context_.destination.device;
  if (const std::string missing = missing_backend(device); !missing.empty())
    throw Failure::of_policy(missing);
  const JobFacts& job = context_.plan.ticket.job;
  const std::string folder = context_.folder;
  const std::string& type = context_.plan.content_type;
  // Anyone on the machine can read a command line, so the password goes only into the environment.
  Launch launch{
      backend_program(device),
      {device.identity, std::to_string(static_cast<int>(job.id)), job.user, job.title, "1", "", file},
      {{"DEVICE_URI=" + backend_uri(device), "CONTENT_TYPE=" + type, "FINAL_CONTENT_TYPE=" + type,
        "PRINTER=" + job.queue, "LANG=C", "CHARSET=utf-8", "PATH=/usr/bin:/bin", "HOME=" + folder,
        "TMPDIR=" + folder, "CUPS_SERVERROOT=" + folder, "CUPS_SERVERBIN=" + cups_programs().string(),
        "CUPS_DATADIR=/usr/share/cups"}}};
  if (access(launch.program.c_str(), X_OK) != 0) run_through_linker(launch);
  // A backend reads descriptor 4 for requests from filters. This one stays open and silent.
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    fail_system("make a side channel");
  side_channel_ = {Descriptor(ends[0]), Descriptor(ends[1])};
  launch.descriptors = {-1, -1, -1, -1, ends[1]};
  context_.observer.starting({});
  child_.emplace(std::move(launch), [this](std::string_view line) { read(line); });
}

void BackendLink::read(std::string_view line) {
  // A backend may repeat its URI.
  if (uri_.password.empty() || line.find("://") == std::string_view::npos)
    context_.observer.debug.write("backend: " + std::string(line));
  const std::vector<std::string> reasons = report_.reasons();
  report_.read(line);
  if (reasons != report_.reasons()) context_.observer.printer_reasons(report_.reasons());
}

void BackendLink::finish(const Counts& total) {
  if (!child_) throw Failure("The filters wrote nothing to print.");
  Instant connected = instant_now();
  const Instant start = connected;
  for (;;) {
    child_->advance();
    if (child_->status()) report_.exited(*child_->status());
    fate_ = report_.connecting() ? PartFate::not_printed : PartFate::maybe_printed;
    if (report_.failure()) throw Failure(*report_.failure());
    if (child_->status()) break;
    if (!report_.connecting()) connected = instant_now();
    if (instant_now() - connected > time_to_connect) throw unavailable("does not answer");
    if (instant_now() - start > 5min)
      show_delay(PrinterDelay{false, {"job-outgoing"}, about_printer("has not confirmed the job yet")});
    heed_stop();
    EventWaiter waiter;
    context_.steering.watch(waiter);
    child_->watch(waiter);
    waiter.within(context_.steering.stopped() ? 50ms : 1000ms);
    waiter.wait();
    context_.steering.advance();
  }
  warnings_ = report_.warnings();
  counter_.all_taken(total);
}

void BackendLink::withdraw() {
  if (!child_ || child_->status()) return;
  // backend(7): SIGTERM says that the job is cancelled or held. A backend that has failed is not waited for.
  const Instant deadline = instant_now() + (report_.failure() ? 0ms : 500ms);
  child_->signal(SIGTERM);
  for (; !child_->status() && instant_now() < deadline; child_->advance()) {
    EventWaiter waiter;
    child_->watch(waiter);
    waiter.until(deadline);
    waiter.wait();
  }
  child_->kill();
}

}  // namespace quire
