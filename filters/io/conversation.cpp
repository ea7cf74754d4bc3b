#include "filters/io/conversation.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>

#include "core/system/installed.hpp"

namespace quire {
namespace {

Launch inner_launch(const std::string& program, std::vector<std::string> arguments,
                    std::vector<int> descriptors, const std::vector<int>& extra) {
  descriptors.insert(descriptors.end(), extra.begin(), extra.end());
  arguments.insert(arguments.begin(), program);
  return {filter_path(program), std::move(arguments), std::nullopt, std::move(descriptors)};
}

}  // namespace

Conversation::Conversation(const std::string& program, std::string name,
                           const std::vector<std::string>& arguments, int input,
                           const std::vector<int>& extra)
    : name_(std::move(name)),
      child_(inner_launch(program, arguments, {input, answers_.write.get(), STDERR_FILENO}, extra)) {
  answers_.write.close();
}

std::optional<std::string> Conversation::take_line() {
  const auto end = unread_.find('\n');
  if (end == std::string::npos) return std::nullopt;
  std::string line = unread_.substr(0, end);
  unread_.erase(0, end + 1);
  return line;
}

void Conversation::receive(std::chrono::seconds limit) {
  std::array<char, 1024> block{};
  if (const std::size_t count = read_some(fd(), block)) {
    unread_.append(block.data(), count);
    return;
  }
  const ExitStatus status = child_.wait();
  if (status.signal == SIGPROF) {
    throw Failure(
        reason::unprintable,
        fmt::format("A page went past the time limit of {} s. The document may hold an endless loop.",
                    limit.count()));
  }
  if (status.signal == SIGXCPU)
    throw Failure(reason::unprintable, "The document went past the limit on processor time.");
  if (status.signal == SIGXFSZ)
    throw Failure(reason::unprintable, "The document went past the limit on output size.");
  if (status.signal == SIGKILL) throw Failure(name_ + " was killed, perhaps for want of memory.");
  // The dynamic linker exits with this when it cannot load a program's libraries.
  if (status.code == 127) throw Failure(name_ + " could not be loaded.");
  throw Failure(reason::unprintable, fmt::format("{} stopped on this document ({}).", name_,
                                                 status.signal != 0 ? strsignal(status.signal)
                                                                    : fmt::format("status {}", status.code)));
}

}  // namespace quire
