#include "daemon/server/run.hpp"

#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>
#include <systemd/sd-daemon.h>

#include <csignal>

#include "conf/settings/queue_links.hpp"
#include "daemon/control/socket/control_socket.hpp"
#include "daemon/delivery/backend_link.hpp"
#include "daemon/log/log.hpp"
#include "daemon/net/listen.hpp"
#include "daemon/net/server.hpp"
#include "daemon/printers/driver.hpp"
#include "daemon/senders/sender_server.hpp"
#include "daemon/server/announcements.hpp"
#include "daemon/server/routes.hpp"
#include "scheduler/state/folder.hpp"

namespace quire {
namespace {

void log_warnings(const Settings& settings) {
  for (const auto& sentence : quota_warnings(settings)) log(Level::warning, sentence);
  for (const Queue& queue : settings.queues) {
    for (const auto& sentence : settings.warnings.at(queue.name)) log(Level::warning, sentence);
    if (queue.ppd.empty()) continue;
    for (const auto& sentence : finishings_without_option(queue.ppd, queue.finishings))
      log(Level::warning, sentence);
  }
}

using SharedSettings = std::shared_ptr<const Settings>;

void prepare_process() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
  // Left to itself, glibc raises this threshold, and then keeps each password hash's 19 MiB for good.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
}

/// The loop's handlers go with it, and a late signal would then turn a clean stop into a death.
void block_signals() {
  sigset_t signals{};
  sigemptyset(&signals);
  for (const int number : {SIGHUP, SIGINT, SIGTERM}) sigaddset(&signals, number);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

/// Under socket activation, the socket unit says where to listen.
std::vector<Descriptor> open_listeners(const Settings& settings, std::vector<Descriptor>& inherited) {
  std::vector<Descriptor> sockets;
  for (Descriptor& socket : inherited) {
    if (!SenderServer::has_port_of(settings, socket)) sockets.push_back(std::move(socket));
  }
  if (!sockets.empty()) return sockets;
  for (const ListenAddress& address : settings.server.listen) sockets.push_back(listen_on(address));
  if (sockets.empty()) throw Failure(R"("listen" is empty, and systemd has passed no socket.)");
  return sockets;
}

Descriptor claim_state_folder(const std::filesystem::path& folder) {
  std::optional<Descriptor> lock = lock_state_folder(folder);
  if (!lock) throw Failure(fmt::format("Another quired is using {}.", folder.string()));
  return std::move(*lock);
}

void check_devices(const Settings& settings) {
  for (const Queue& queue : settings.queues) {
    if (!queue.device.authority.empty()) check_authority_file(queue.device.authority);
    if (const std::string missing = missing_backend(queue.device); !missing.empty())
      log(Level::warning, fmt::format("The queue {} cannot print. {}", queue.name, missing));
  }
}

class Daemon {
 public:
  explicit Daemon(const SharedSettings& settings)
      : listeners_(open_listeners(*settings, inherited_)),
        lock_(claim_state_folder(settings->server.state_dir)),
        service_(loop_, settings),
        gate_(loop_, settings),
        site_{service_, gate_, {loop_, service_, gate_}, {loop_, service_, gate_}},
        http_(loop_, [this](HttpRequest& request) { return route(site_, request); }),
        senders_(loop_, service_, gate_, std::move(inherited_)) {
    senders_.bind(*settings);
    check_devices(*settings);
    http_.configure(settings, load_tls(settings->server));
    for (const Descriptor& socket : listeners_) addresses_.push_back(bound_address(socket.get()).value());
    listeners_.push_back(listen_for_control(settings->server.state_dir));
  }

  void run() {
    for (const auto& gap : confinement_gaps()) log(Level::warning, gap);
    log_warnings(*service_.settings());
    loop_.on_signal([this](int number) { number == SIGHUP ? reload() : stop(); });
    service_.start([this] { open(); });
    std::uint64_t microseconds = 0;
    if (sd_watchdog_enabled(0, &microseconds) > 0)
      feed_watchdog(std::chrono::milliseconds(microseconds / 3000));
    loop_.run();
    block_signals();
    remove_control_socket(service_.settings()->server.state_dir);
    log(Level::info, "Stopped.");
  }

 private:
  void open() {
    if (stopping_) return;
    for (Descriptor& socket : listeners_) http_.serve(std::move(socket));
    senders_.serve();
    for (const auto& address : addresses_) log(Level::info, fmt::format("Listening on {}.", address.text()));
    service_.on_revision([this] { announce(); });
    announce();
    sd_notify(0, "READY=1");
  }

  void feed_watchdog(std::chrono::milliseconds interval) {
    sd_notify(0, "WATCHDOG=1");
    watchdog_.after(interval, [this, interval] { feed_watchdog(interval); });
  }

  void announce() {
    auto wanted = announcements(service_, addresses_);
    if (wanted == announced_ || stopping_) return;
    announced_ = wanted;
    announcer_.reset();
    if (wanted.empty()) return;
    announcer_.emplace(std::move(wanted), [this](const Announcement& established) {
      loop_.post([this, established] {
        site_.ipp.announced_as(established.queue, established.name);
        log(Level::info, fmt::format("Announced {} as \"{}\".", established.queue, established.name));
      });
    });
  }

  void reload() {
    if (stopping_) return;
    const SharedSettings old = service_.settings();
    try {
      auto fresh = std::make_shared<Settings>(load_settings(old->file));
      log_warnings(*fresh);
      const bool moved =
          fresh->server.state_dir != old->server.state_dir || fresh->server.listen != old->server.listen;
      fresh->server.state_dir = old->server.state_dir;
      fresh->server.listen = old->server.listen;
      check_devices(*fresh);
      senders_.bind(*fresh);
      service_.configure(fresh, [this, fresh, moved, tls = load_tls(fresh->server)] {
        gate_.configure(fresh);
        http_.configure(fresh, tls);
        senders_.serve();
        if (moved)
          log(Level::warning, R"(A change of "listen" or "state_dir" takes effect at the next start.)");
        log(Level::info, fmt::format("Reloaded {}.", fresh->file.string()));
      });
    } catch (const Failure& failure) {
      senders_.serve();
      log(Level::error, fmt::format("{} The old settings stay in force.", failure.what()));
    }
  }

  /// Requests and jobs in hand get `stop_time` to finish, which a second signal cuts short.
  void stop() {
    if (std::exchange(stopping_, true)) return break_off();
    sd_notify(0, "STOPPING=1");
    log(Level::info, "Stopping.");
    announcer_.reset();
    const auto done = [this] {
      if (--draining_ == 0) loop_.stop();
    };
    http_.drain(done);
    senders_.drain(done);
    service_.spooler().drain(done);
    grace_.after(service_.settings()->server.stop_time, [this] { break_off(); });
  }

  void break_off() {
    http_.close_all();
    senders_.close_all();
    service_.spooler().interrupt_all();
  }

  std::vector<Descriptor> inherited_ = inherited_listeners();
  std::vector<Descriptor> listeners_;
  std::vector<ListenAddress> addresses_;
  Descriptor lock_;
  EventLoop loop_;
  PrintService service_;
  Gate gate_;
  Site site_;
  HttpServer http_;
  SenderServer senders_;
  std::vector<Announcement> announced_;
  std::optional<Announcer> announcer_;
  Timer watchdog_{loop_};
  Timer grace_{loop_};
  bool stopping_ = false;
  /// How many have yet to drain, of the two servers and the spooler.
  int draining_ = 3;
};

}  // namespace

void check_settings(const std::filesystem::path& file) {
  const Settings settings = load_settings(file);
  if (!settings.server.tls_certificate.empty()) load_tls(settings.server);
  driver_printers(settings);
  check_rules(settings);
  check_devices(settings);
  log_warnings(settings);
}

void serve(const std::filesystem::path& file) {
  prepare_process();
  Daemon(std::make_shared<const Settings>(load_settings(file))).run();
}

}  // namespace quire
