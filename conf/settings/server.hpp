#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "conf/settings/network.hpp"
#include "core/policy/limits.hpp"
#include "core/policy/marks.hpp"

namespace quire {

class Section;

/// What clients may use of the daemon.
struct ServerLimits {
  std::uint64_t header_size = 16 << 10;
  std::uint64_t attribute_size = 128 << 10;
  /// Of a job's documents together, after decompression.
  std::uint64_t document_size = 4ULL << 30;
  /// Kept free on the spool's disk, so that jobs already accepted can finish.
  std::uint64_t free_space = 16 << 20;
  int documents = 1000;
  /// Unfinished, in all queues together.
  int jobs = 20000;
  int connections = 4096;
  int connections_per_address = 1024;
  /// For a request's whole header, from the end of the request before.
  std::chrono::seconds idle_time{60};
  /// For each KiB of a body.
  std::chrono::seconds stall_time{60};
  /// Between the documents of a job.
  std::chrono::seconds open_time{300};
};

/// The `[server]` and `[limits]` sections.
struct ServerSettings {
  std::vector<ListenAddress> listen;
  std::filesystem::path state_dir;
  bool dnssd = false;
  /// Empty: the first queue in the file.
  std::string default_queue;
  ClockStyle clock;

  std::vector<Network> allow_networks;
  /// Whether the subnets that this machine is on are allowed too.
  bool allow_own_subnets = false;
  /// In lower case.
  std::vector<std::string> host_names;
  /// Both or neither.
  std::filesystem::path tls_certificate;
  std::filesystem::path tls_key;

  /// Names, and groups as "@group".
  std::vector<std::string> admins;
  /// Empty: built-in accounts only.
  std::string pam_service;
  /// Patterns for the DOMAIN that is taken off `DOMAIN\user`.
  std::vector<std::string> strip_domains;

  /// Finished jobs that stay listed.
  int history = 1000;
  std::chrono::seconds keep_documents{0};
  /// How long a stop waits for running jobs.
  std::chrono::seconds stop_time{10};

  ServerLimits limits;
  JobLimits job_limits;
};

ServerSettings read_server_settings(const Section& root);

}  // namespace quire
