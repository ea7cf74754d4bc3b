#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "daemon/printers/certificates.hpp"
#include "daemon/printers/debug_log.hpp"
#include "daemon/printers/tcp.hpp"

using http_t = struct _http_s;

namespace quire {

/// How to reach one printer.
struct PrinterAddress {
  PrinterUri uri;
  CertificateRules certificates;
  DebugLog debug;
};

/// Carries IPP requests to a printer and its replies back, through libcups's HTTP client. Each request gets a
/// new connection, since printers close idle ones without warning. The members block and throw a
/// NetworkError.
///
/// libcups's own IPP calls are not used, because they reconnect without a check of the certificate and read
/// a reply without any bound on its depth.
class IppConnection {
 public:
  IppConnection(PrinterAddress address, KeepWaiting keep_waiting);
  IppConnection(const IppConnection&) = delete;
  IppConnection& operator=(const IppConnection&) = delete;

  /// Sends an encoded request that has no document, and returns the reply's bytes.
  std::string exchange(const std::string& request);

  /// Starts a request that has a document. Without a size it is sent in chunks. `compression` is empty,
  /// "gzip" or "deflate".
  void begin(const std::string& request, std::optional<std::uint64_t> document_size,
             const std::string& compression = "");
  void write(std::string_view bytes);
  /// Sends the last of the document.
  void end();
  std::string read_reply();
  /// Drops the connection with a reset, so that the printer cannot take a part of a document for the whole.
  void abort();

  /// The connection's socket, or -1.
  [[nodiscard]] int socket() const;

 private:
  void connect();
  void check_trust();
  int read_status();
  bool log_in();
  std::string read_body(int status);

  PrinterAddress address_;
  KeepWaiting keep_waiting_;
  std::unique_ptr<http_t, void (*)(http_t*)> http_;
  bool upgrade_;
  std::string authorization_;
  bool chunked_ = false;
};

}  // namespace quire
