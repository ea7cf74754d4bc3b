#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "conf/settings/network.hpp"
#include "core/policy/limits.hpp"
#include "core/policy/marks.hpp"

namespace quire {

class Section;

/// The limits on what clients may use of the daemon.
struct ServerLimits {
  std::uint64_t header_size = 16 << 10;
  std::uint64_t attribute_size = 128 << 10;
  /// This limits the total size of a job's documents, after decompression.
  std::uint64_t document_size = 4ULL << 30;
  /// This much is kept free on the spool's disk, so that jobs already accepted can finish.
  std::uint64_t free_space = 16 << 20;
  int documents = 1000;
  /// This limits the number of unfinished jobs in all queues together.
  int jobs = 20000;
  /// So many engines render at a time, for all jobs together. 0 takes the number from the machine.
  int render_slots = 0;
  int connections = 4096;
  int connections_per_address = 1024;
  /// A request's whole header must arrive within this time after the end of the previous request.
  std::chrono::seconds idle_time{60};
  /// Each KiB of a request's body must arrive within this time.
  std::chrono::seconds stall_time{60};
  /// An open job waits this long for its next document.
  std::chrono::seconds open_time{300};
};

/// The `[server]` and `[limits]` sections.
struct ServerSettings {
  std::vector<ListenAddress> listen;
  std::vector<ListenAddress> lpd_listen;
  std::filesystem::path state_dir;
  bool dnssd = false;
  /// Whether the addresses under /printers tell CUPS desktops to leave the options of their jobs to the
  /// server.
  bool replaces_cupsd = false;
  /// If the file names no default queue, the first queue in the file is the default.
  std::string default_queue;
  ClockStyle clock;
  /// The language of banners and job messages, such as "de".
  std::string language = "en";
  /// It follows each amount, as in "1.20 EUR".
  std::string currency;

  std::vector<Network> allow_networks;
  /// If this is set, the subnets that this machine is on are allowed too.
  bool allow_own_subnets = false;
  /// The names are stored in lower case.
  std::vector<std::string> host_names;
  /// The certificate and the key are either both given or both empty.
  std::filesystem::path tls_certificate;
  std::filesystem::path tls_key;

  /// Each entry is a user's name, or a group's name written as "@group".
  std::vector<std::string> admins;
  /// If this is empty, only built-in accounts can sign in.
  std::string pam_service;
  /// A domain that matches one of these patterns is removed from a name such as `DOMAIN\user`.
  std::vector<std::string> strip_domains;

  /// This many finished jobs stay listed.
  int history = 1000;
  std::chrono::seconds keep_documents{0};
  /// Records leave the audit log at this age. If it is absent, they stay for good.
  std::optional<std::chrono::seconds> keep_audit;
  /// When the daemon is asked to stop, it waits this long for running jobs.
  std::chrono::seconds stop_time{10};

  ServerLimits limits;
  JobLimits job_limits;
};

ServerSettings read_server_settings(const Section& root);

/// The server's "HOST:PORT" for an address that is handed to people, as far as the settings tell.
std::string public_authority(const ServerSettings& server);

}  // namespace quire
