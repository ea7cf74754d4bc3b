#include "daemon/control/socket/control_socket.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "core/base/failure.hpp"

namespace quire {
namespace {

constexpr const char* socket_name = "control.sock";

/// A socket's address has room for 107 bytes of path, so the folder is named by a descriptor.
Descriptor attach(const std::filesystem::path& state_dir, int (*action)(int, const sockaddr*, socklen_t)) {
  const Descriptor folder(open(state_dir.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC));
  if (!folder) return {};
  sockaddr_un address{AF_UNIX};
  fmt::format("/proc/self/fd/{}/{}", folder.get(), socket_name)
      .copy(address.sun_path, sizeof address.sun_path - 1);
  Descriptor socket(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  if (!socket || action(socket.get(), reinterpret_cast<sockaddr*>(&address), sizeof address) != 0) return {};
  return socket;
}

}  // namespace

Descriptor listen_for_control(const std::filesystem::path& state_dir) {
  remove_control_socket(state_dir);
  const auto path = state_dir / socket_name;
  Descriptor socket = attach(state_dir, bind);
  if (!socket || chmod(path.c_str(), 0666) != 0 || listen(socket.get(), SOMAXCONN) != 0)
    fail_system("listen on " + path.string());
  return socket;
}

Descriptor connect_to_control(const std::filesystem::path& state_dir) {
  Descriptor socket = attach(state_dir, connect);
  if (socket) return socket;
  if (errno != ENOENT && errno != ECONNREFUSED) fail_system("reach quired in " + state_dir.string());
  throw Failure(fmt::format("quired is not running with the state folder {}.", state_dir.string()));
}

void remove_control_socket(const std::filesystem::path& state_dir) {
  unlink((state_dir / socket_name).c_str());
}

}  // namespace quire
