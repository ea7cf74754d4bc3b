#include "daemon/chain/backend.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/auxv.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <csignal>

#include <sys/ioctl.h>
#include "core/system/installed.hpp"
#include "daemon/printers/driver.hpp"

namespace quire {
namespace {

/// Long enough for a printer to wake from deep sleep.
constexpr std::chrono::seconds time_to_answer{20};
constexpr std::chrono::seconds time_to_withdraw{1};

/// The lpd backend is installed without execute permission for others, which tells cupsd to run it as root
/// for the sake of a reserved port. It needs no privilege without one, and the dynamic linker can run it.
Launch backend_launch(Transport transport, BackendCall call) {
  Launch launch{cups_programs() / "backend" / keyword(transport), std::move(call.arguments),
                std::move(call.environment)};
  if (access(launch.program.c_str(), X_OK) == 0) return launch;
  Dl_info linker{};
  const auto* base = reinterpret_cast<void*>(getauxval(AT_BASE));  // NOLINT(performance-no-int-to-ptr)
  if (access(launch.program.c_str(), R_OK) != 0 || dladdr(base, &linker) == 0) {
    throw Failure::of_policy(
        fmt::format("Cannot run {}. It comes with the cups package.", launch.program.string()));
  }
  launch.arguments.front() = launch.program;
  launch.program = linker.dli_fname;
  launch.arguments.insert(launch.arguments.begin(), launch.program);
  return launch;
}

/// Under root, libcups pins printers' certificates in cupsd's own folder, whatever HOME says, and the
/// backend would parse a printer's replies with full privilege. A user namespace may have no such user.
int leave_root() {
  constexpr uid_t nobody = 65534;
  // The C library's own functions would signal the parent's threads.
  syscall(SYS_setgroups, 0, nullptr);
  syscall(SYS_setresgid, nobody, nobody, nobody);
  syscall(SYS_setresuid, nobody, nobody, nobody);
  return 0;
}

}  // namespace

Backend::Backend(const Ticket& ticket, const Device& device, BackendWork work, Steering& steering,
                 const ChainObserver& observer)
    : ticket_(ticket),
      device_(device),
      work_(std::move(work)),

      steering_(steering),
      observer_(observer),
      log_(device, ticket.layout.imposition != Imposition::none) {
  // This backend connects only once it has data, so it can load while the filters work.
  if (device_.transport == Transport::socket) launch(true);
}

Backend::~Backend() {
  if (!answer_due_ || finished_) return;
  try {
    child_->advance();
    if (!log_.has_job()) return;
    // On SIGTERM the ipp backend cancels its job at the printer.
    child_->signal(SIGTERM);
    Instant deadline = instant_now() + time_to_withdraw;
    if (steering_.stopped()) deadline = std::min(deadline, steering_.deadline(grace::backend));
    for (child_->advance(); !child_->status() && instant_now() < deadline; child_->advance()) {
      EventWaiter waiter;
      child_->watch(waiter);
      waiter.until(deadline);
      waiter.wait();
    }
  } catch (const std::exception&) {
    child_.reset();
  }
}

void Backend::launch(bool piped) {
  if (piped) input_ = make_pipe();
  // A backend reads descriptor 4 for requests from filters. This one stays open and silent.
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    fail_system("make a side channel");
  side_channel_ = {Descriptor(ends[0]), Descriptor(ends[1])};
  const auto launch_child = [&] {
    Launch backend = backend_launch(device_.transport, plan_backend(ticket_, device_, work_));
    backend.descriptors = {input_.read.get(), -1, -1, -1, ends[1]};
    if (file_) backend.descriptors.push_back(file_.get());
    if (device_.speaks_ipp() && geteuid() == 0) backend.prepare = leave_root;
    child_.emplace(std::move(backend), [this](std::string_view line) { read(line); });
  };
  work_.caller_waits = device_.transport == Transport::socket;
  launch_child();
  if (work_.caller_waits && !PrinterSocket::can_borrow(child_->handle())) {
    // It has had no data, and so has not connected.
    work_.caller_waits = false;
    launch_child();
  }
}

void Backend::start() {
  if (observer_.part_starting) observer_.part_starting();
  if (!child_) launch(!file_);
  answer_due_ = instant_now() + time_to_answer;
}

int Backend::open() {
  start();
  return input_.write.get();
}

void Backend::send(const std::filesystem::path& file) {
  // The socket backend is fed through a pipe, so that it cannot finish before we have borrowed its socket.
  if (device_.transport == Transport::socket) {
    feeder_.emplace(Descriptor::open(file, O_RDONLY), open());
    return;
  }
  // From standard input, the ipp backend would drop the options of a PostScript job.
  file_ = Descriptor::open(file, O_RDONLY);
  // The folder keeps it private, and the backend, which may be another user, gets it by its descriptor.
  fchmod(file_.get(), 0644);
  work_.file = "/proc/self/fd/5";
  start();
}

void Backend::read(std::string_view line) {
  const bool had_answered = log_.answered();
  const auto reasons = line.starts_with("STATE:") ? std::optional(log_.reasons()) : std::nullopt;
  log_.read(line);
  if (reasons && *reasons != log_.reasons() && observer_.printer_reasons)
    observer_.printer_reasons(log_.reasons());
  if (work_.caller_waits && log_.answered() && !had_answered)
    socket_ = PrinterSocket::borrow(child_->handle());
}

void Backend::advance() {
  if (!answer_due_) return;
  child_->advance();
  int unread = 0;
  if (log_.sending() && ioctl(input_.read.get(), FIONREAD, &unread) == 0 && relayed_ > 0)
    counter_.bytes_taken(relayed_ - unread);
  if (total_ && delivered()) counter_.all_taken(*total_);
  if (child_->status()) log_.exited(*child_->status());
  if (log_.failure()) throw Failure(*log_.failure());
  if (child_->status() && input_.write) throw log_.unavailable("did not take the whole job");
  if (!log_.answered() && instant_now() >= *answer_due_) throw log_.unavailable("does not answer");
  if (socket_ && !job_ended_ && socket_->advance() == PrinterSocket::State::dropped)
    throw log_.unavailable("has gone silent");
}

void Backend::watch(EventWaiter& waiter) const {
  if (!answer_due_) return;
  child_->watch(waiter);
  if (feeder_) feeder_->watch(waiter);
  if (!log_.answered()) waiter.until(*answer_due_);
  if (!socket_) return;
  waiter.readable(socket_->readable());
  waiter.within(socket_->interval());
}

bool Backend::step_to_end() {
  advance();
  if (feeder_ && feeder_->advance()) feeder_.reset();
  if (!feeder_ && (log_.answered() || !work_.caller_waits)) input_.write.close();
  if (!child_->status()) return false;
  if (!socket_) return true;
  if (!std::exchange(job_ended_, true)) socket_->end_job(printer_closes_connection(device_));
  const PrinterSocket::State state = socket_->advance();
  if (state == PrinterSocket::State::open || state == PrinterSocket::State::finished)
    return state == PrinterSocket::State::finished;
  if (state == PrinterSocket::State::dropped) throw log_.unavailable("dropped the connection");
  counter_.all_taken(*total_);
  const Failure doubt = log_.unavailable(
      "keeps resetting the connection after the last byte. If the job did print, add /?waiteof=false to the "
      "device");
  throw Failure(Fault::printer, Recovery::retry_then_hold, doubt.what());
}

bool Backend::delivered() const {
  return socket_ ? socket_->delivered() : log_.delivered();
}

void Backend::finish(const Counts& total) {
  total_ = total;
  if (!answer_due_) throw Failure("The filters wrote nothing to print.");
  // Output that was closed after an order to stop ends with the banner that says so.
  const bool last_words = steering_.stopped();
  while (!step_to_end()) {
    steering_.advance();
    if (steering_.stopped()) {
      if (delivered() && (last_words || steering_.order() == ChainControl::Order::requeue)) break;
      if (!last_words || instant_now() >= steering_.deadline(grace::delivery)) throw steering_.stop_failure();
    }
    EventWaiter waiter;
    steering_.watch(waiter);
    if (steering_.stopped()) waiter.until(steering_.deadline(grace::delivery));
    watch(waiter);
    waiter.wait();
  }
  finished_ = true;
  counter_.all_taken(total);
  if (socket_) socket_->release();
}

}  // namespace quire
