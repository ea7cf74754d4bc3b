#include <fmt/core.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>
#include <unistd.h>
#include <algorithm>

#include "core/base/failure.hpp"
#include "daemon/cli/doctor/checks.hpp"
#include "daemon/control/socket/control_socket.hpp"
#include "daemon/discovery/browser/browser.hpp"
#include "daemon/net/listen.hpp"
#include "daemon/net/tls.hpp"

namespace quire {
namespace {

bool daemon_is_running(const Settings& settings) {
  try {
    return static_cast<bool>(connect_to_control(settings.server.state_dir));
  } catch (const Failure&) {
    return false;
  }
}

/// Only a socket on every address keeps us from a loopback address that nobody uses.
bool is_taken_on_every_address(std::uint16_t port) {
  try {
    listen_on({IpAddress::parse("127.255.255.254"), port});
    return false;
  } catch (const Failure&) {
    return true;
  }
}

/// A reload leaves the running daemon on the addresses that it started with.
Finding check_reach(const ListenAddress& address, const std::string& subject) {
  const std::string advice =
      "Run `systemctl restart quire`. If quire.socket is in use, change the address there.";
  const bool local = address.address && address.address->is_loopback();
  if (!address.address && !is_taken_on_every_address(address.port))
    return {Verdict::fault, subject, "quired is still listening on fewer addresses than this.", advice};
  if (local && is_taken_on_every_address(address.port))
    return {Verdict::warning, subject, "quired is listening on every address, so it is open to the network.",
            advice};
  return {Verdict::ok, subject, local ? "It is open to this machine only." : "It is open to the network."};
}

Finding check_port(const ListenAddress& address, bool running) {
  const std::string subject = "port " + address.text();
  try {
    listen_on(address);
  } catch (const Failure& failure) {
    const int error = failure.problem().system_error;
    if (error == EACCES)
      return {running ? Verdict::ok : Verdict::warning, subject, "A port under 1024 is opened by systemd.",
              running ? "" : "Name it in quire.socket, as docs/install.md shows."};
    if (error != 0)
      return {Verdict::fault, subject, failure.what(),
              "Give an address that this machine has, or * for all of them."};
    if (!running)
      return {Verdict::fault, subject, "Another program has this port.",
              "`ss -ltnp` shows which. Stop it, or change the port in the conf file."};
    return check_reach(address, subject);
  }
  if (!running) return {Verdict::ok, subject, "It is free."};
  return {Verdict::warning, subject, "quired is not listening here.",
          "Run `systemctl restart quire`, unless quire.socket gives it another port."};
}

}  // namespace

void check_ports(const Settings& settings, Findings& findings) {
  const bool running = daemon_is_running(settings);
  findings.push_back(
      running ? Finding{Verdict::ok, "daemon", "quired is running."}
              : Finding{Verdict::warning, "daemon", "quired is not running.",
                        "Run `systemctl start quire`. If that fails, `journalctl -u quire` says why."});
  std::vector<ListenAddress> addresses = settings.server.listen;
  addresses.insert(addresses.end(), settings.server.lpd_listen.begin(), settings.server.lpd_listen.end());
  for (const Queue& queue : settings.queues)
    addresses.insert(addresses.end(), queue.raw_listen.begin(), queue.raw_listen.end());
  for (const ListenAddress& address : addresses) {
    if (address.port != 0) findings.push_back(check_port(address, running));
  }
}

void check_announcing(const Settings& settings, Findings& findings) {
  if (!settings.server.dnssd)
    return findings.push_back({Verdict::ok, "Avahi", R"(It is not needed, because "dnssd" is off.)"});
  try {
    check_avahi();
    const auto& listen = settings.server.listen;
    const bool local =
        !listen.empty() && std::all_of(listen.begin(), listen.end(), [](const ListenAddress& each) {
          return each.address && each.address->is_loopback();
        });
    findings.push_back(
        local
            ? Finding{Verdict::warning, "Avahi", R"(It is running, but "listen" lets no other device print.)",
                      R"(Set listen = ["*:8631"] and restart, unless quire.socket opens the port.)"}
            : Finding{Verdict::ok, "Avahi", "It is running, so devices can find the queues."});
  } catch (const Failure& failure) {
    findings.push_back({Verdict::fault, "Avahi", failure.what(),
                        "If devices need not find the queues, set dnssd = false instead."});
  }
}

void check_server_certificate(const Settings& settings, Findings& findings) {
  constexpr int days_of_notice = 30;
  const ServerSettings& server = settings.server;
  const bool self_signed = server.tls_certificate.empty();
  const std::string renewal =
      self_signed
          ? fmt::format("Remove {} and reload, to get a new one.", (server.state_dir / "tls.pem").string())
          : R"(Put a new one at "tls_certificate" and "tls_key", where the daemon's user can read it, and reload.)";
  const auto add = [&](Verdict verdict, const std::string& sentence) {
    findings.push_back({verdict, "certificate", sentence, verdict == Verdict::ok ? "" : renewal});
  };
  if (!can_use_state_folder(settings)) return;
  if (self_signed && !exists(server.state_dir / "tls.pem"))
    return add(Verdict::ok, "A self-signed one is made at the first start.");
  TlsContext context;
  try {
    context = load_tls(server);
  } catch (const Failure& failure) {
    return add(Verdict::fault, failure.what());
  }
  X509* certificate = SSL_CTX_get0_certificate(context.get());
  int days = 0;
  int seconds = 0;
  ASN1_TIME_diff(&days, &seconds, nullptr, X509_get0_notAfter(certificate));
  if (days < 0 || seconds < 0) return add(Verdict::fault, "It has expired.");
  add(days < days_of_notice ? Verdict::warning : Verdict::ok,
      fmt::format("It is {}valid for {} more days.", self_signed ? "self-signed, and " : "", days));
  for (const std::string& name : server.host_names) {
    if (name.find_first_of("*?") == std::string::npos &&
        X509_check_host(certificate, name.data(), name.size(), 0, nullptr) != 1)
      add(Verdict::warning,
          fmt::format("It is not for the name {}, so clients that use that name may refuse it.", name));
  }
}

}  // namespace quire
