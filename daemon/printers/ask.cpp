#include "daemon/printers/ask.hpp"

#include <cups/cups.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/socket.h>

#include <future>
#include <mutex>
#include <thread>

#include "core/base/failure.hpp"
#include "core/ipp/framing.hpp"
#include "core/system/descriptor.hpp"
#include "daemon/printers/answer.hpp"
#include "daemon/printers/driver.hpp"
#include "daemon/printers/reply_group.hpp"
#include "daemon/printers/uri.hpp"

namespace quire {
namespace {

using Connection = std::unique_ptr<http_t, decltype(&httpClose)>;

/// One conversation with a printer. libcups bounds neither the name lookup nor a reply that drips, so the
/// conversation has a thread of its own, and whoever waits for it can hang up.
class Conversation {
 public:
  Conversation(PrinterUri uri, std::chrono::milliseconds patience)
      : uri_(std::move(uri)), patience_(static_cast<int>(patience.count())) {}

  std::string ask() {
    return request_printer_attributes(uri_.shown(),
                                      [this](const std::string& request) { return post(request); });
  }

  /// Makes the thread find out that nobody is waiting.
  void hang_up() {
    const std::scoped_lock lock(mutex_);
    hung_up_ = true;
    if (socket_) shutdown(socket_.get(), SHUT_RDWR);
  }

  /// Only for whoever runs `ask`, once it has ended.
  void forget_socket() {
    const std::scoped_lock lock(mutex_);
    socket_.close();
  }

  /// Throws unless something listens at the address.
  Connection connect(bool encrypted) {
    const std::unique_ptr<http_addrlist_t, decltype(&httpAddrFreeList)> addresses(
        httpAddrGetList(uri_.host.c_str(), AF_UNSPEC, std::to_string(uri_.port).c_str()), httpAddrFreeList);
    if (!addresses) throw Failure("its name is not known");
    const auto encryption = uri_.scheme == "ipps" ? HTTP_ENCRYPTION_ALWAYS
                            : encrypted           ? HTTP_ENCRYPTION_REQUIRED
                                                  : HTTP_ENCRYPTION_IF_REQUESTED;
    Connection http(
        httpConnect2(uri_.host.c_str(), uri_.port, addresses.get(), AF_UNSPEC, encryption, 1, 0, nullptr),
        httpClose);
    if (!http) fail_system("make a connection");
    httpSetTimeout(http.get(), patience_ / 1000.0, nullptr, nullptr);
    reconnect(http.get());
    return http;
  }

 private:
  void reconnect(http_t* http) {
    forget_socket();
    if (httpReconnect2(http, patience_, nullptr) != 0)
      throw Failure(uri_.scheme == "ipps" ? "it takes no TLS connection" : "it takes no connection");
    const std::scoped_lock lock(mutex_);
    if (hung_up_) throw Failure("it is too slow");
    socket_ = Descriptor(fcntl(httpGetFd(http), F_DUPFD_CLOEXEC, 0));
  }

  http_status_t send(http_t* http, const std::string& request) const {
    httpClearFields(http);
    httpSetField(http, HTTP_FIELD_CONTENT_TYPE, "application/ipp");
    if (const char* login = httpGetAuthString(http)) httpSetField(http, HTTP_FIELD_AUTHORIZATION, login);
    httpSetLength(http, request.size());
    if (httpPost(http, uri_.path.c_str()) != 0 || httpWrite2(http, request.data(), request.size()) < 0 ||
        httpFlushWrite(http) < 0)
      return HTTP_STATUS_ERROR;
    http_status_t status = HTTP_STATUS_CONTINUE;
    while (status == HTTP_STATUS_CONTINUE) status = httpUpdate(http);
    return status;
  }

  bool log_in(http_t* http) {
    // libcups keeps these for each thread.
    cupsSetUser(uri_.user.c_str());
    cupsSetPasswordCB2([](const char*, http_t*, const char*, const char*,
                          void* password) { return static_cast<const char*>(password); },
                       uri_.password.data());
    return cupsDoAuthentication(http, "POST", uri_.path.c_str()) == 0;
  }

  std::string post(const std::string& request) {
    Connection http = connect(false);
    http_status_t status = send(http.get(), request);
    if (status == HTTP_STATUS_UPGRADE_REQUIRED) {
      http = connect(true);
      status = send(http.get(), request);
    }
    if (status == HTTP_STATUS_UNAUTHORIZED && !uri_.password.empty() && log_in(http.get())) {
      reconnect(http.get());
      status = send(http.get(), request);
    }
    if (status == HTTP_STATUS_UNAUTHORIZED || status == HTTP_STATUS_FORBIDDEN)
      throw Failure("it wants a valid login, as in ipps://USER:PASSWORD@HOST/ipp/print");
    if (status == HTTP_STATUS_ERROR) throw Failure("it does not speak IPP there, or closed the connection");
    if (status != HTTP_STATUS_OK) {
      throw Failure(fmt::format("it replied with HTTP status {}{}", static_cast<int>(status),
                                status == HTTP_STATUS_NOT_FOUND ? "; most printers are at /ipp/print" : ""));
    }
    std::string reply;
    std::string block(16384, '\0');
    // Some printers keep the connection open without having given a length.
    for (IppFraming framing; framing.walk(reply) == IppFraming::State::incomplete;) {
      const ssize_t count = httpRead2(http.get(), block.data(), block.size());
      if (count <= 0) break;
      reply.append(block, 0, count);
    }
    return reply;
  }

  PrinterUri uri_;
  int patience_;
  std::mutex mutex_;
  Descriptor socket_;
  bool hung_up_ = false;
};

template <class Talk>
auto converse(const PrinterUri& uri, std::chrono::milliseconds patience, Talk talk) {
  const auto conversation = std::make_shared<Conversation>(uri, patience);
  std::packaged_task task([conversation, talk] { return talk(*conversation); });
  auto result = task.get_future();
  std::thread thread(std::move(task));
  try {
    if (result.wait_for(patience) == std::future_status::ready) {
      thread.join();
      return result.get();
    }
    conversation->hang_up();
    thread.detach();
    throw Failure(
        fmt::format("it did not reply within {:g} s", std::chrono::duration<double>(patience).count()));
  } catch (const Failure& failure) {
    throw Failure(Fault::printer, Recovery::retry,
                  fmt::format("The printer at {} gave no answer: {}.", uri.shown(), failure.what()));
  }
}

PrinterUri askable_uri(const std::string& uri) {
  PrinterUri parts = parse_printer_uri(uri);
  if (parts.scheme != "ipp" && parts.scheme != "ipps")
    throw Failure("Only an ipp:// or ipps:// printer can be asked.");
  return parts;
}

}  // namespace

PrinterAnswer ask_printer(const std::string& uri, std::chrono::milliseconds patience) {
  return converse(askable_uri(uri), patience,
                  [](Conversation& conversation) { return read_printer_answer(conversation.ask()); });
}

std::string fetch_printer_reply(const std::string& uri, std::chrono::milliseconds patience) {
  return converse(askable_uri(uri), patience, [](Conversation& conversation) {
    std::string reply = conversation.ask();
    ipp_records(reply);  // This throws unless the reply is whole.
    return reply;
  });
}

void knock_at_printer(const std::string& uri, std::chrono::milliseconds patience) {
  converse(parse_printer_uri(uri), patience, [](Conversation& conversation) { conversation.connect(false); });
}

std::optional<Printer> describe_printer(const Queue& queue, std::vector<std::string>& warnings) {
  if (!queue.ppd.empty()) return printer_from_ppd(queue.ppd);
  if (!queue.device.speaks_ipp()) return std::nullopt;
  try {
    return ask_printer(queue.device.uri).printer;
  } catch (const Failure& failure) {
    warnings.push_back(fmt::format("{} Going by the settings alone.", failure.what()));
    return std::nullopt;
  }
}

}  // namespace quire
