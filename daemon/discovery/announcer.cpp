#include "daemon/discovery/announcer.hpp"

#include <avahi-client/publish.h>
#include <avahi-common/alternative.h>
#include <avahi-common/error.h>
#include <avahi-common/malloc.h>
#include <avahi-common/thread-watch.h>
#include <avahi-common/timeval.h>
#include <fmt/core.h>
#include <net/if.h>

#include <utility>

#include "core/base/failure.hpp"
#include "daemon/log/log.hpp"

namespace quire {
namespace {

constexpr unsigned reconnect_milliseconds = 2000;
constexpr int most_renames = 100;

int add_services(AvahiEntryGroup* group, const Announcement& service) {
  const char* host = avahi_client_get_host_name_fqdn(avahi_entry_group_get_client(group));
  if (host == nullptr) return AVAHI_ERR_DISCONNECTED;
  AvahiStringList* text = nullptr;
  for (const auto& entry : service.text) text = avahi_string_list_add(text, entry.c_str());
  text = avahi_string_list_add(text, fmt::format("adminurl=http://{}:{}/", host, service.port).c_str());
  const std::unique_ptr<AvahiStringList, decltype(&avahi_string_list_free)> owner(text,
                                                                                  avahi_string_list_free);
  const AvahiIfIndex link =
      service.loopback_only ? static_cast<AvahiIfIndex>(if_nametoindex("lo")) : AVAHI_IF_UNSPEC;
  const char* name = service.name.c_str();
  for (const char* type : {"_ipp._tcp", "_ipps._tcp"}) {
    int status = avahi_entry_group_add_service_strlst(group, link, AVAHI_PROTO_UNSPEC, {}, name, type,
                                                      nullptr, nullptr, service.port, text);
    for (const char* subtype : {"_print", "_universal"}) {
      if (status < 0) break;
      status = avahi_entry_group_add_service_subtype(group, link, AVAHI_PROTO_UNSPEC, {}, name, type, nullptr,
                                                     fmt::format("{}._sub.{}", subtype, type).c_str());
    }
    if (status < 0) return status;
  }
  return avahi_entry_group_commit(group);
}

}  // namespace

/// Once the thread has started, only it touches the members, until the destructor has stopped it.
class Announcer::Client {
 public:
  Client(std::vector<Announcement> announcements, const Listener& established) {
    if (!poll_) throw Failure("Cannot start the DNS-SD client.");
    for (auto& each : announcements) services_.push_back({std::move(each), established});
    timeval now{};
    timeout_ = api().timeout_new(
        &api(), avahi_elapse_time(&now, 0, 0),
        [](AvahiTimeout*, void* self) { static_cast<Client*>(self)->connect(); }, this);
    avahi_threaded_poll_start(poll_.get());
  }
  ~Client() { avahi_threaded_poll_stop(poll_.get()); }

 private:
  struct Service {
    Announcement announcement;
    Listener established;
    /// The client owns it.
    AvahiEntryGroup* group = nullptr;
  };

  const AvahiPoll& api() { return *avahi_threaded_poll_get(poll_.get()); }

  void connect() {
    client_.reset();
    for (auto& service : services_) service.group = nullptr;
    int error = 0;
    const auto on_state = [](AvahiClient* client, AvahiClientState state, void* self) {
      static_cast<Client*>(self)->follow(client, state);
    };
    client_.reset(avahi_client_new(&api(), {}, on_state, this, &error));
    if (!client_) wait_for_avahi(error);
  }

  void wait_for_avahi(int error) {
    if (!std::exchange(waiting_, true)) {
      log(Level::warning,
          fmt::format("The queues are not announced until Avahi is there: {}.", avahi_strerror(error)));
    }
    timeval later{};
    api().timeout_update(timeout_, avahi_elapse_time(&later, reconnect_milliseconds, 0));
  }

  void follow(AvahiClient* client, AvahiClientState state) {
    if (state == AVAHI_CLIENT_FAILURE) return wait_for_avahi(avahi_client_errno(client));
    // In the other states the host's own name is changing, and our records would point at the old one.
    for (auto& service : services_) {
      if (service.group != nullptr) avahi_entry_group_reset(service.group);
      if (state != AVAHI_CLIENT_S_RUNNING) continue;
      if (service.group == nullptr) service.group = avahi_entry_group_new(client, follow_group, &service);
      if (service.group == nullptr) return wait_for_avahi(avahi_client_errno(client));
      waiting_ = false;
      publish(service.group, service.announcement, false);
    }
  }

  static void follow_group(AvahiEntryGroup* group, AvahiEntryGroupState state, void* service) {
    Announcement& announcement = static_cast<Service*>(service)->announcement;
    if (state == AVAHI_ENTRY_GROUP_COLLISION) publish(group, announcement, true);
    if (state == AVAHI_ENTRY_GROUP_ESTABLISHED) static_cast<Service*>(service)->established(announcement);
  }

  static void publish(AvahiEntryGroup* group, Announcement& announcement, bool name_taken) {
    int status = name_taken ? AVAHI_ERR_COLLISION : add_services(group, announcement);
    for (int tries = 0; status == AVAHI_ERR_COLLISION && tries < most_renames; ++tries) {
      const std::unique_ptr<char, decltype(&avahi_free)> other(
          avahi_alternative_service_name(announcement.name.c_str()), avahi_free);
      if (!other) break;
      announcement.name = other.get();
      avahi_entry_group_reset(group);
      status = add_services(group, announcement);
    }
    if (status < 0)
      log(Level::warning,
          fmt::format("Cannot announce \"{}\": {}.", announcement.name, avahi_strerror(status)));
  }

  std::vector<Service> services_;
  std::unique_ptr<AvahiThreadedPoll, decltype(&avahi_threaded_poll_free)> poll_{avahi_threaded_poll_new(),
                                                                                avahi_threaded_poll_free};
  /// The poll owns it.
  AvahiTimeout* timeout_ = nullptr;
  std::unique_ptr<AvahiClient, decltype(&avahi_client_free)> client_{nullptr, avahi_client_free};
  bool waiting_ = false;
};

Announcer::Announcer(std::vector<Announcement> announcements, const Listener& established)
    : client_(std::make_unique<Client>(std::move(announcements), established)) {}

Announcer::~Announcer() = default;

}  // namespace quire
