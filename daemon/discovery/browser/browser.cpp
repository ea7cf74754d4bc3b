#include "daemon/discovery/browser/browser.hpp"

#include <avahi-client/client.h>
#include <avahi-client/lookup.h>
#include <avahi-common/error.h>
#include <avahi-common/simple-watch.h>
#include <cups/http.h>
#include <fmt/core.h>
#include <netdb.h>
#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <set>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

struct ServiceType {
  std::string_view name;
  const char* scheme;
};

/// The best comes first.
constexpr std::array service_types{ServiceType{"_ipps._tcp", "ipps"}, ServiceType{"_ipp._tcp", "ipp"},
                                   ServiceType{"_pdl-datastream._tcp", "socket"},
                                   ServiceType{"_printer._tcp", "lpd"}};
constexpr std::size_t most_services = 4000;

struct ResolvedService {
  std::string host;
  std::string address;
  int port = 0;
  /// The keys are in lower case.
  std::map<std::string, std::string> text;
};

/// The services of each printer, by its name and then by their place in `service_types`.
using ServicesByName = std::map<std::string, std::map<std::size_t, ResolvedService>>;

class ServiceBrowser {
 public:
  ServiceBrowser() {
    int error = 0;
    client_.reset(avahi_client_new(avahi_simple_poll_get(poll_.get()), {}, nullptr, nullptr, &error));
    if (!client_)
      throw Failure(
          fmt::format("Avahi, which finds and announces printers, cannot be reached ({}). Install the "
                      "package avahi-daemon, and run `systemctl start avahi-daemon`.",
                      avahi_strerror(error)));
  }

  ServicesByName browse(std::chrono::milliseconds patience) {
    // The client frees its browsers and resolvers.
    for (const ServiceType& type : service_types)
      avahi_service_browser_new(client_.get(), AVAHI_IF_UNSPEC, AVAHI_PROTO_UNSPEC,
                                std::string(type.name).c_str(), nullptr, {}, on_service, this);
    const auto end = std::chrono::steady_clock::now() + patience;
    while (std::chrono::steady_clock::now() < end && avahi_simple_poll_iterate(poll_.get(), 50) == 0) {
    }
    return services_;
  }

 private:
  static void on_service(AvahiServiceBrowser* /*browser*/, AvahiIfIndex link, AvahiProtocol protocol,
                         AvahiBrowserEvent event, const char* name, const char* type, const char* domain,
                         AvahiLookupResultFlags /*flags*/, void* self) {
    auto& browser = *static_cast<ServiceBrowser*>(self);
    if (event != AVAHI_BROWSER_NEW || ++browser.seen_ > most_services) return;
    avahi_service_resolver_new(browser.client_.get(), link, protocol, name, type, domain, protocol, {},
                               on_resolved, self);
  }

  static void on_resolved(AvahiServiceResolver* resolver, AvahiIfIndex /*link*/, AvahiProtocol /*protocol*/,
                          AvahiResolverEvent event, const char* name, const char* type,
                          const char* /*domain*/, const char* host, const AvahiAddress* address,
                          std::uint16_t port, AvahiStringList* text, AvahiLookupResultFlags /*flags*/,
                          void* self) {
    const auto* kind = std::find_if(service_types.begin(), service_types.end(), [&](const ServiceType& each) {
      return type != nullptr && each.name == type;
    });
    // A printer announces port 0 for a protocol that it does not speak, only to keep its name.
    if (event == AVAHI_RESOLVER_FOUND && address != nullptr && port != 0 && kind != service_types.end()) {
      ResolvedService& service =
          static_cast<ServiceBrowser*>(self)->services_[clean_text(name)][kind - service_types.begin()];
      std::array<char, AVAHI_ADDRESS_STR_MAX> digits{};
      if (service.address.empty() || address->proto == AVAHI_PROTO_INET)
        service.address = avahi_address_snprint(digits.data(), digits.size(), address);
      service.host = host;
      service.port = port;
      for (; text != nullptr; text = avahi_string_list_get_next(text)) {
        const std::string_view entry(reinterpret_cast<const char*>(avahi_string_list_get_text(text)),
                                     avahi_string_list_get_size(text));
        if (const auto equals = entry.find('='); equals != std::string_view::npos)
          service.text[ascii_lower(entry.substr(0, equals))] = clean_text(entry.substr(equals + 1));
      }
    }
    avahi_service_resolver_free(resolver);
  }

  std::unique_ptr<AvahiSimplePoll, decltype(&avahi_simple_poll_free)> poll_{avahi_simple_poll_new(),
                                                                            avahi_simple_poll_free};
  std::unique_ptr<AvahiClient, decltype(&avahi_client_free)> client_{nullptr, avahi_client_free};
  ServicesByName services_;
  std::size_t seen_ = 0;
};

/// A name under .local can be looked up only with libnss-mdns or systemd-resolved.
bool can_look_up(const std::string& host) {
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), nullptr, nullptr, &found) != 0) return false;
  freeaddrinfo(found);
  return true;
}

std::string service_uri(const char* scheme, const std::string& host, int port, std::string_view resource) {
  take_prefix(resource, "/");
  std::array<char, HTTP_MAX_URI> uri{};
  httpAssembleURI(HTTP_URI_CODING_ALL, uri.data(), uri.size(), scheme, nullptr, host.c_str(), port,
                  ("/" + std::string(resource)).c_str());
  return uri.data();
}

}  // namespace

std::vector<FoundPrinter> find_printers(std::chrono::milliseconds patience) {
  std::vector<FoundPrinter> printers;
  for (auto& [name, services] : ServiceBrowser().browse(patience)) {
    ResolvedService& best = services.begin()->second;
    if (best.text["server"] == "quire") continue;
    FoundPrinter printer{name, best.text["ty"], best.text["note"], {}, !can_look_up(best.host)};
    for (auto& [type, service] : services) {
      const char* scheme = service_types.at(type).scheme;
      printer.uris.push_back(service_uri(scheme, printer.by_ip_address ? service.address : service.host,
                                         service.port,
                                         scheme == std::string_view("socket") ? "" : service.text["rp"]));
    }
    std::erase(printer.uris, "");
    if (!printer.uris.empty()) printers.push_back(std::move(printer));
  }
  return printers;
}

void check_avahi() {
  const ServiceBrowser browser;
}

}  // namespace quire
