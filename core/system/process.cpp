#include "core/system/process.hpp"

#include <fcntl.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <utility>

#include "core/system/descriptor.hpp"

namespace quire {
namespace {

/// Everything that the child needs in order to exec. It is prepared beforehand, because a child of vfork may
/// not allocate.
struct ExecRequest {
  const Launch& launch;
  std::vector<char*> arguments;
  std::vector<char*> environment;
  std::vector<int> descriptors;
  pid_t parent = getpid();
  int error = 0;
};

std::vector<char*> pointers_to(const std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  pointers.reserve(strings.size() + 1);
  for (const auto& string : strings) pointers.push_back(const_cast<char*>(string.c_str()));
  pointers.push_back(nullptr);
  return pointers;
}

int exec_program(ExecRequest& request) {
  if (const int error = set_up_child(request.launch, request.descriptors, request.parent)) return error;
  execve(request.launch.program.c_str(), request.arguments.data(),
         request.launch.environment ? request.environment.data() : environ);
  return errno;
}

/// vfork costs the same whatever the parent's size, and lets the child leave its error in our memory.
[[gnu::noinline]] pid_t start_child(ExecRequest& request) {
  // posix_spawn cannot be used, because it offers no step at which to confine the child.
  const pid_t id = vfork();  // NOLINT(bugprone-unsafe-functions)
  if (id == 0) {
    *static_cast<volatile int*>(&request.error) = exec_program(request);
    _exit(127);
  }
  return id;
}

}  // namespace

int set_up_child(const Launch& launch, std::vector<int>& descriptors, pid_t parent) {
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) return ESRCH;
  const int count = static_cast<int>(descriptors.size());
  // The descriptors are first moved to high numbers, since one of them may have the number that another is to
  // get.
  for (int& fd : descriptors) {
    if (fd < 0) fd = open("/dev/null", O_RDWR | O_CLOEXEC);
    if (fd >= 0) fd = fcntl(fd, F_DUPFD_CLOEXEC, count);
    if (fd < 0) return errno;
  }
  if (launch.own_group && setpgid(0, 0) != 0) return errno;
  if (!launch.folder.empty() && chdir(launch.folder.c_str()) != 0) return errno;
  if (const int error = launch.restraints ? launch.restraints->enter() : 0) return error;
  if (const int error = launch.prepare ? launch.prepare() : 0) return error;
  for (int target = 0; target < count; ++target) {
    if (dup2(descriptors[target], target) < 0) return errno;
  }
  close_range(count, ~0U, 0);
  for (int number = 1; number < NSIG; ++number) std::signal(number, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  return 0;
}

Process::Process(const Launch& launch) {
  ExecRequest request{launch, pointers_to(launch.arguments), {}, launch.descriptors};
  if (launch.environment) request.environment = pointers_to(*launch.environment);
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  id_ = start_child(request);
  const int error = id_ < 0 ? errno : *static_cast<volatile int*>(&request.error);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (error == 0) return;
  if (id_ > 0) wait();
  errno = error;
  fail_system("start " + launch.program.string());
}

Process::Process(Process&& other) noexcept : id_(std::exchange(other.id_, -1)), status_(other.status_) {}

Process::~Process() {
  if (id_ < 0) return;
  signal(SIGKILL);
  wait();
}

void Process::signal(int number) const {
  if (id_ > 0 && !status_) kill(id_, number);
}

ExitStatus Process::wait() {
  if (!status_) {
    int status = 0;
    while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    status_ = WIFSIGNALED(status) ? ExitStatus{0, WTERMSIG(status)} : ExitStatus{WEXITSTATUS(status), 0};
  }
  return *status_;
}

}  // namespace quire
