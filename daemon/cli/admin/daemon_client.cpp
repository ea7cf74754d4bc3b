#include "daemon/cli/admin/daemon_client.hpp"

#include <fmt/core.h>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "daemon/control/socket/control_socket.hpp"

namespace quire {

std::string post_to_daemon(const Settings& settings, std::string_view path, std::string_view type,
                           std::string_view body) {
  const Descriptor socket = connect_to_control(settings.server.state_dir);
  write_all(socket.get(), fmt::format("POST {} HTTP/1.0\r\nContent-Type: {}\r\nContent-Length: {}\r\n\r\n{}",
                                      path, type, body.size(), body));
  std::string answer;
  std::string block(65536, '\0');
  while (const std::size_t count = read_some(socket.get(), block)) answer.append(block, 0, count);

  const auto blank_line = answer.find("\r\n\r\n");
  if (blank_line == std::string::npos) throw Failure("quired gave no answer.");
  std::string content = answer.substr(blank_line + 4);
  if (!answer.starts_with("HTTP/1.1 200")) throw Failure(std::string(trim(content)));
  return content;
}

nlohmann::ordered_json ask_daemon(const Settings& settings, const std::string& command,
                                  const nlohmann::ordered_json& arguments) {
  const std::string body = arguments.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
  return nlohmann::ordered_json::parse(
      post_to_daemon(settings, "/control/" + command, "application/json", body));
}

}  // namespace quire
