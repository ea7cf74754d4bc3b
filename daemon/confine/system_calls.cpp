#include "daemon/confine/system_calls.hpp"

#include <linux/filter.h>
#include <linux/fs.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>

#include <cerrno>
#include <memory>
#include <vector>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/descriptor.hpp"

namespace quire {
namespace {

// Landlock does not govern a file's mode, owner, times or attributes, nor truncate(2) before ABI 3, so the
// calls for those are left out. Names that an architecture lacks are passed over.
constexpr std::string_view allowed_calls =
    // Files and pipes.
    "read readv pread64 preadv preadv2 write writev pwrite64 pwritev pwritev2 lseek _llseek open openat "
    "creat "
    "close close_range dup dup2 dup3 pipe pipe2 fcntl fcntl64 flock fsync fdatasync ftruncate ftruncate64 "
    "fallocate fadvise64 fadvise64_64 arm_fadvise64_64 readahead sendfile sendfile64 splice vmsplice tee "
    "copy_file_range stat stat64 lstat lstat64 fstat fstat64 newfstatat fstatat64 statx statfs statfs64 "
    "fstatfs "
    "fstatfs64 access faccessat faccessat2 readlink readlinkat getdents getdents64 getcwd chdir fchdir umask "
    "mkdir mkdirat rmdir unlink unlinkat rename renameat renameat2 link linkat symlink symlinkat mknod "
    "mknodat "
    "memfd_create sendmsg recvmsg sendto recvfrom shutdown "
    // Memory.
    "brk mmap mmap2 munmap mremap mprotect madvise msync mincore membarrier "
    // Waiting, and time.
    "poll ppoll ppoll_time64 select _newselect pselect6 pselect6_time64 epoll_create epoll_create1 epoll_ctl "
    "epoll_wait epoll_pwait epoll_pwait2 eventfd eventfd2 inotify_init inotify_init1 inotify_add_watch "
    "inotify_rm_watch futex futex_time64 nanosleep clock_nanosleep clock_nanosleep_time64 clock_gettime "
    "clock_gettime64 clock_getres clock_getres_time64 gettimeofday time times alarm getitimer setitimer "
    "timer_create timer_settime timer_settime64 timer_gettime timer_gettime64 timer_delete timerfd_create "
    "timerfd_settime timerfd_settime64 timerfd_gettime timerfd_gettime64 pause sched_yield restart_syscall "
    // Processes, threads and signals.
    "fork vfork execve exit exit_group wait4 waitid waitpid kill tkill tgkill pidfd_open pidfd_send_signal "
    "rt_sigaction rt_sigprocmask rt_sigreturn sigreturn rt_sigpending rt_sigsuspend rt_sigtimedwait "
    "rt_sigtimedwait_time64 sigaltstack signalfd signalfd4 set_tid_address set_robust_list rseq arch_prctl "
    "set_thread_area set_tls cacheflush prctl "
    // Questions.
    "getpid getppid gettid getpgrp getpgid getsid getuid geteuid getgid getegid getuid32 geteuid32 getgid32 "
    "getegid32 getresuid getresgid getgroups getrlimit ugetrlimit setrlimit getrusage getpriority getcpu "
    "getrandom sched_getaffinity sched_getparam sched_getscheduler sched_get_priority_max "
    "sched_get_priority_min sysinfo uname";

class CallRules {
 public:
  /// ENOSYS makes a library fall back from a call that is newer than this list.
  CallRules() : context_(seccomp_init(SCMP_ACT_ERRNO(ENOSYS)), seccomp_release) {
    check(context_ ? seccomp_attr_set(context_.get(), SCMP_FLTATR_CTL_OPTIMIZE, 2) : -ENOMEM);
  }

  void add(std::uint32_t action, const std::string& name, const std::vector<scmp_arg_cmp>& conditions = {}) {
    const int number = seccomp_syscall_resolve_name(name.c_str());
    if (number == __NR_SCMP_ERROR) return;
    check(seccomp_rule_add_array(context_.get(), action, number, static_cast<unsigned>(conditions.size()),
                                 conditions.data()));
  }

  [[nodiscard]] std::vector<sock_filter> compile() const {
    const Descriptor file(memfd_create("seccomp", MFD_CLOEXEC));
    check(file ? seccomp_export_bpf(context_.get(), file.get()) : -errno);
    std::vector<sock_filter> program(file_size(file.get()) / sizeof(sock_filter));
    read_at(file.get(), 0, {reinterpret_cast<char*>(program.data()), program.size() * sizeof(sock_filter)});
    return program;
  }

 private:
  static void check(int result) {
    errno = -result;
    if (result < 0) fail_system("compile the filters' seccomp rules");
  }

  std::unique_ptr<void, decltype(&seccomp_release)> context_;
};

enum class Confined { filter, fork_server };

std::vector<sock_filter> compile_call_rules(Confined confined) {
  // A kernel that has filters gets as far as looking for this one.
  if (prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, nullptr, 0, 0) == 0 || errno != EFAULT) return {};
  const bool server = confined == Confined::fork_server;
  CallRules rules;
  for (const auto& name : split(allowed_calls, ' ')) rules.add(SCMP_ACT_ALLOW, name);
  const std::uint64_t namespaces =
      CLONE_NEWUSER | CLONE_NEWNS | CLONE_NEWNET | CLONE_NEWPID | (server ? 0 : CLONE_PARENT);
  rules.add(SCMP_ACT_ALLOW, "clone", {{0, SCMP_CMP_MASKED_EQ, namespaces, 0}});
  rules.add(SCMP_ACT_ALLOW, "prlimit64", {{0, SCMP_CMP_EQ, 0, 0}});
  // Unlike a pair of datagram sockets, these cannot be aimed at another address.
  for (const std::uint64_t type : {SOCK_STREAM, SOCK_SEQPACKET}) {
    rules.add(SCMP_ACT_ALLOW, "socketpair",
              {{0, SCMP_CMP_EQ, AF_UNIX, 0}, {1, SCMP_CMP_MASKED_EQ, 0xf, type}});
  }
  for (const std::uint64_t request :
       std::array<std::uint64_t, 5>{TCGETS, FIONREAD, FIONBIO, FIOCLEX, FICLONERANGE})
    rules.add(SCMP_ACT_ALLOW, "ioctl", {{1, SCMP_CMP_MASKED_EQ, 0xffffffff, request}});
  rules.add(SCMP_ACT_ERRNO(EACCES), "socket");
  // These do nothing, but say that they worked. A filter stays in the process group that is killed with the
  // job, and the drivers that set the mode of a temporary file do not need to.
  for (const char* name : {"setsid", "fchmod"}) rules.add(SCMP_ACT_ERRNO(0), name);
  rules.add(server ? SCMP_ACT_ALLOW : SCMP_ACT_ERRNO(0), "setpgid");
  if (server) {
    for (const char* name : {"capget", "capset", "landlock_restrict_self"}) rules.add(SCMP_ACT_ALLOW, name);
  }
  return rules.compile();
}

}  // namespace

const std::vector<sock_filter>& filter_calls() {
  static const std::vector<sock_filter> program = compile_call_rules(Confined::filter);
  return program;
}

const std::vector<sock_filter>& fork_server_calls() {
  static const std::vector<sock_filter> program = compile_call_rules(Confined::fork_server);
  return program;
}

}  // namespace quire
