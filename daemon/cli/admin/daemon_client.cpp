#include "daemon/cli/admin/daemon_client.hpp"

#include <fmt/core.h>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "daemon/control/socket/control_socket.hpp"

namespace quire {

nlohmann::ordered_json ask_daemon(const Settings& settings, const std::string& command,
                                  const nlohmann::ordered_json& arguments) {
  const Descriptor socket = connect_to_control(settings.server.state_dir);
  const std::string body = arguments.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
  write_all(socket.get(), fmt::format("POST /control/{} HTTP/1.0\r\nContent-Length: {}\r\n\r\n{}", command,
                                      body.size(), body));
  std::string answer;
  std::string block(65536, '\0');
  while (const std::size_t count = read_some(socket.get(), block)) answer.append(block, 0, count);
  const auto blank_line = answer.find("\r\n\r\n");
  if (blank_line == std::string::npos) throw Failure("quired gave no answer.");
  const std::string_view content = trim(std::string_view(answer).substr(blank_line));
  if (!answer.starts_with("HTTP/1.1 200")) throw Failure(std::string(content));
  return nlohmann::ordered_json::parse(content);
}

}  // namespace quire
