#include "core/system/fork_server.hpp"

#include <poll.h>
#include <sched.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <future>
#include <thread>

namespace quire {
namespace {

constexpr int request_socket = 0;
constexpr int preparation_rules = 3;
constexpr std::size_t longest_request = 64 << 10;
constexpr std::size_t most_descriptors = 16;
/// A fork server that takes longer than this to answer is killed, so that a job can still be stopped
/// promptly.
constexpr int milliseconds_to_answer = 1000;

/// A Launch in the form in which it is sent to the fork server. Both ends are of the same build, so it is
/// sent as plain counted arrays, with the descriptors attached.
struct ForkRequest {
  std::string bytes;
  std::vector<int> descriptors;
  std::size_t taken = 0;

  template <class Array>
  void put(const Array& items) {
    const std::size_t count = items.size();
    bytes.append(reinterpret_cast<const char*>(&count), sizeof count);
    if (count > 0) bytes.append(reinterpret_cast<const char*>(items.data()), count * sizeof items[0]);
  }

  template <class Array>
  void take(Array& items) {
    std::size_t count = 0;
    taken += bytes.copy(reinterpret_cast<char*>(&count), sizeof count, taken);
    items.resize(count);
    taken += bytes.copy(reinterpret_cast<char*>(items.data()), count * sizeof items[0], taken);
  }

  void put_strings(const std::vector<std::string>& strings) {
    for (const auto& string : strings) put(string + '\0');
    put(std::string());
  }

  std::vector<std::string> take_strings() {
    std::vector<std::string> strings;
    for (std::string string; take(string), !string.empty();) strings.emplace_back(string.c_str());
    return strings;
  }
};

struct DescriptorSpace {
  alignas(cmsghdr) std::array<char, CMSG_SPACE(most_descriptors * sizeof(int))> bytes{};
};

bool send_request(int socket, ForkRequest request) {
  if (request.bytes.size() > longest_request || request.descriptors.size() > most_descriptors) return false;
  const std::size_t size = request.descriptors.size() * sizeof(int);
  DescriptorSpace space;
  iovec data{request.bytes.data(), request.bytes.size()};
  const msghdr message{.msg_iov = &data,
                       .msg_iovlen = 1,
                       .msg_control = space.bytes.data(),
                       .msg_controllen = CMSG_SPACE(size)};
  cmsghdr* header = CMSG_FIRSTHDR(&message);
  *header = {CMSG_LEN(size), SOL_SOCKET, SCM_RIGHTS};
  std::memcpy(CMSG_DATA(header), request.descriptors.data(), size);
  return sendmsg(socket, &message, MSG_NOSIGNAL | MSG_DONTWAIT) > 0;
}

std::optional<ForkRequest> receive_request() {
  ForkRequest request{std::string(longest_request, '\0')};
  DescriptorSpace space;
  iovec data{request.bytes.data(), request.bytes.size()};
  msghdr message{
      .msg_iov = &data, .msg_iovlen = 1, .msg_control = space.bytes.data(), .msg_controllen = sizeof space};
  if (recvmsg(request_socket, &message, 0) <= 0 || message.msg_flags != 0) return std::nullopt;
  const cmsghdr* header = CMSG_FIRSTHDR(&message);
  if (header == nullptr) return std::nullopt;
  request.descriptors.resize((header->cmsg_len - CMSG_LEN(0)) / sizeof(int));
  std::memcpy(request.descriptors.data(), CMSG_DATA(header), header->cmsg_len - CMSG_LEN(0));
  return request;
}

/// The pipe for the answer goes last, and so becomes the copy's highest descriptor.
ForkRequest pack_launch(const Launch& launch, int answer) {
  ForkRequest request;
  request.put_strings(launch.arguments);
  request.put_strings(*launch.environment);
  request.put(launch.folder.native());
  request.put(launch.restraints->limits);
  request.put(launch.restraints->call_filter);
  std::vector<int> places{launch.restraints->file_rules};
  places.insert(places.end(), launch.descriptors.begin(), launch.descriptors.end());
  places.push_back(answer);
  for (int& place : places) {
    if (place < 0) continue;
    request.descriptors.push_back(std::exchange(place, static_cast<int>(request.descriptors.size())));
  }
  request.put(places);
  return request;
}

Launch unpack_launch(ForkRequest& request) {
  Launch launch{
      .arguments = request.take_strings(), .environment = request.take_strings(), .own_group = true};
  std::string folder;
  request.take(folder);
  launch.folder = folder;
  Restraints& restraints = launch.restraints.emplace();
  request.take(restraints.limits);
  request.take(restraints.call_filter);
  request.take(launch.descriptors);
  for (int& place : launch.descriptors) place = place < 0 ? -1 : request.descriptors.at(place);
  restraints.file_rules = launch.descriptors.at(0);
  launch.descriptors.erase(launch.descriptors.begin());
  return launch;
}

/// Runs in a newly forked copy. It sends the copy's process id at once, so that the parent can wait for it
/// whatever happens next, and answers again once the restraints are in force.
std::vector<std::string> set_up_copy(ForkRequest request, pid_t parent) {
  const pid_t id = getpid();
  const auto answer = [&](int pipe) {
    if (write(pipe, &id, sizeof id) != sizeof id) _exit(1);
  };
  answer(request.descriptors.back());
  Launch launch = unpack_launch(request);
  if (set_up_child(launch, launch.descriptors, parent) != 0) _exit(1);
  clearenv();
  for (const auto& entry : *launch.environment) {
    const std::size_t equals = entry.find('=');
    setenv(entry.substr(0, equals).c_str(), entry.substr(equals + 1).c_str(), 1);
  }
  tzset();
  const int last = static_cast<int>(launch.descriptors.size()) - 1;
  answer(last);
  close(last);
  return launch.arguments;
}

Pipe make_packet_sockets() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0) fail_system("make a socket");
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

std::optional<pid_t> read_answer(int pipe) {
  pid_t id = 0;
  return read_some(pipe, {reinterpret_cast<char*>(&id), sizeof id}) == sizeof id ? std::optional(id)
                                                                                 : std::nullopt;
}

}  // namespace

ForkServer::ForkServer(const std::filesystem::path& program, const Restraints& restraints, int file_rules)
    : ForkServer(program, restraints, file_rules, make_packet_sockets()) {}

ForkServer::ForkServer(const std::filesystem::path& program, const Restraints& restraints, int file_rules,
                       Pipe sockets)
    : program_(program),
      socket_(std::move(sockets.write)),
      server_(Launch{.program = program,
                     .arguments = {program, std::string(fork_server_flag)},
                     // In a sanitized build, the copies inherit these options. Leak detection is off because
                     // it needs ptrace.
                     .environment = {{"LANG=C.UTF-8", "LD_BIND_NOW=1", "ASAN_OPTIONS=detect_leaks=0"}},
                     .descriptors = {sockets.read.get(), -1, -1, file_rules},
                     .own_group = true,
                     .folder = "/",
                     .restraints = restraints}) {}

std::optional<Process> ForkServer::copy_for(const Launch& launch) const {
  // The byte that says "ready" is polled but never read, so that every thread can see it.
  pollfd ready{socket_.get(), POLLIN, 0};
  if (launch.program != program_ || !launch.restraints || !launch.environment || !launch.own_group ||
      poll(&ready, 1, 0) <= 0 || ready.revents != POLLIN) {
    return std::nullopt;
  }
  Pipe answers = make_pipe(PipeSize::small);
  if (!send_request(socket_.get(), pack_launch(launch, answers.write.get()))) return std::nullopt;
  answers.write.close();
  // A server that does not answer in time is killed. After that, either a copy exists and will answer, or
  // none will ever be made.
  if (pollfd answer{answers.read.get(), POLLIN, 0}; poll(&answer, 1, milliseconds_to_answer) <= 0)
    server_.signal(SIGKILL);
  const auto id = read_answer(answers.read.get());
  if (!id) return std::nullopt;
  Process copy(*id);
  if (!read_answer(answers.read.get())) return std::nullopt;
  return copy;
}

std::vector<std::string> serve_forks(const std::function<void()>& prepare) {
  const pid_t parent = getppid();
  std::async(std::launch::async, [&] {
    // This call fails if the kernel has no Landlock, but then the copies can see every file too.
    syscall(SYS_landlock_restrict_self, preparation_rules, 0);
    prepare();
  }).get();
  // The other threads must end first. One that still ran might hold a lock, which would stay locked in every
  // copy.
  while (std::filesystem::hard_link_count("/proc/self/task") > 3)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  write_all(request_socket, "r");
  while (auto request = receive_request()) {
    // clone is called directly, because the C library's fork cannot make the copy a child of our parent.
    if (syscall(SYS_clone, CLONE_PARENT | SIGCHLD, 0, 0, 0, 0) == 0)
      return set_up_copy(std::move(*request), parent);
    for (const int descriptor : request->descriptors) close(descriptor);
  }
  _exit(0);
}

}  // namespace quire
