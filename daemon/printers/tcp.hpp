#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <optional>
#include <thread>
#include "core/system/descriptor.hpp"
#include "daemon/printers/uri.hpp"

namespace quire {

/// Is asked about ten times a second during a wait on the network. Once it says no, the wait ends.
using KeepWaiting = std::function<bool()>;

/// Runs work that cannot be interrupted, such as a name lookup, on a thread of its own. Returns nothing if
/// the caller gives up first, and the thread is then left to end by itself, so `work` must own all it uses.
template <class Work>
auto run_abandonable(Work work, const KeepWaiting& keep_waiting) -> std::optional<decltype(work())> {
  std::packaged_task task(std::move(work));
  auto result = task.get_future();
  std::thread thread(std::move(task));
  while (result.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
    if (keep_waiting()) continue;
    thread.detach();
    return std::nullopt;
  }
  thread.join();
  return result.get();
}

/// A failure on the way to a printer. Its message is words that can follow "The printer".
class NetworkError : public std::runtime_error {
 public:
  enum class Kind {
    /// No request has left.
    unreachable,
    /// The printer may have the request, but no good reply has come.
    broken,
    /// The printer wants a login that the URI does not have.
    login,
    /// The printer has turned the request down in HTTP, and so has not acted on it.
    refused,
  };

  NetworkError(Kind kind, const std::string& words) : std::runtime_error(words), kind_(kind) {}
  [[nodiscard]] Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

/// Long enough for a printer to wake from deep sleep.
inline constexpr std::chrono::seconds time_to_connect{20};

/// Returns a socket that does not block. Throws a NetworkError.
Descriptor connect_to_printer(const PrinterUri& uri, const KeepWaiting& keep_waiting);

/// Has the kernel probe an idle connection, so that a printer that loses power is noticed.
void keep_alive(int socket);
/// Whether the printer has stopped answering the kernel. One that is only out of paper still answers.
bool has_gone_silent(int socket);
/// How many of the bytes that were written the printer has not acknowledged yet.
std::uint64_t unacknowledged_bytes(int socket);

/// Whether an option of the URI is given as false, no or off.
bool option_is_off(const PrinterUri& uri, const std::string& name);

}  // namespace quire
