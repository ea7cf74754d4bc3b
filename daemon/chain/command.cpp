#include "daemon/chain/command.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <pwd.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "daemon/chain/waiter.hpp"

namespace quire {
namespace {

/// Turns the signals that would end this process into an order to cancel, for as long as it lives.
class Interruption {
 public:
  explicit Interruption(ChainControl& control) {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
      struct sigaction action{};
      sigaction(number, nullptr, &action);
      if (number != SIGHUP || action.sa_handler != SIG_IGN) sigaddset(&signals, number);  // As under nohup.
    }
    pthread_sigmask(SIG_BLOCK, &signals, &before_);
    signals_ = Descriptor(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK));
    thread_ = std::thread([this, &control] {
      EventWaiter waiter;
      waiter.readable(signals_.get());
      waiter.readable(done_.read.get());
      waiter.wait();
      signalfd_siginfo signal{};
      if (read(signals_.get(), &signal, sizeof signal) > 0) control.stop(ChainControl::Order::cancel);
    });
  }
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption() {
    done_.write.close();
    thread_.join();
    pthread_sigmask(SIG_SETMASK, &before_, nullptr);
  }

 private:
  sigset_t before_{};
  Descriptor signals_;
  Pipe done_ = make_pipe();
  std::thread thread_;
};

}  // namespace

InputFile::InputFile(const std::filesystem::path& given) {
  const Descriptor file = given == "-" ? Descriptor(dup(STDIN_FILENO)) : Descriptor::open(given, O_RDONLY);
  if (std::filesystem::is_directory(given)) throw Failure(given.string() + " is a folder, not a document.");
  std::error_code error;
  // A name such as /dev/stdin would mean something else to the filter.
  path_ = std::filesystem::canonical(given, error);
  if (given != "-" && !error && is_regular_file(file.get())) return;
  path_ = folder_.emplace().path() / "document";
  copy_all(file.get(), Descriptor::open(path_, O_WRONLY | O_CREAT).get());
}

FilterReport run_into(const std::filesystem::path& output,
                      const std::function<ChainResult(int, ChainControl&)>& run) {
  std::error_code error;
  const auto status = std::filesystem::status(output, error);
  if (output != "-" && is_directory(status))
    throw Failure(output.string() + " is a folder. Name a file for the output.");
  Descriptor stream;
  std::optional<WholeFile> file;
  if (output == "-" || output == "/dev/stdout") {
    if (isatty(STDOUT_FILENO) != 0)
      throw Failure("The output is not for a terminal. Pipe it, or name a file.");
    stream = Descriptor(dup(STDOUT_FILENO));
  } else if (exists(status) && !is_regular_file(status)) {
    stream = Descriptor::open(output, O_WRONLY);
  } else if (exists(status)) {
    // A link stays a link, and a private file stays private.
    file.emplace(std::filesystem::canonical(output));
    fchmod(file->fd(), static_cast<mode_t>(status.permissions() & std::filesystem::perms::all));
  } else {
    file.emplace(output, 0666);
  }
  ChainControl control;
  const Interruption interruption(control);
  const ChainResult result = run(file ? file->fd() : stream.get(), control);
  if (result.problem) throw Failure(*result.problem);
  if (file) file->commit();
  for (const auto& warning : result.report.warnings) print_warning(warning);
  return result.report;
}

void print_warning(std::string_view sentence) {
  fmt::print(stderr, "quire: warning: {}\n", sentence);
}

std::string login_name() {
  passwd entry{};
  passwd* found = nullptr;
  std::string buffer(16384, '\0');
  getpwuid_r(getuid(), &entry, buffer.data(), buffer.size(), &found);
  return found != nullptr ? found->pw_name : std::to_string(getuid());
}

}  // namespace quire
