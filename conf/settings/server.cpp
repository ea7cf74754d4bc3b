#include "conf/settings/server.hpp"

#include <fmt/core.h>

#include <unistd.h>
#include "conf/settings/values.hpp"
#include "core/base/text.hpp"
#include "core/language/catalogue.hpp"

namespace quire {
namespace {

void read_size(const Section& section, std::uint64_t& setting, std::string_view key, std::uint64_t least,
               std::uint64_t most) {
  assign(setting, section.bytes(key));
  if (setting < least || setting > most) {
    section.fail(key, fmt::format("\"{}\" must be from {}KiB to {}MiB. A bare number counts bytes.", key,
                                  least >> 10, most >> 20));
  }
}

void read_time(const Section& section, std::chrono::seconds& setting, std::string_view key) {
  assign(setting, section.duration(key));
  if (setting.count() < 1) section.fail(key, fmt::format("\"{}\" must be at least 1s.", key));
}

JobLimits read_job_limits(const Section& section) {
  JobLimits limits;
  assign(limits.pages, section.integer("pages", 1, 10000000));
  assign(limits.impressions, section.integer("impressions", 1, 100000000));
  read_time(section, limits.page_time, "page_time");
  read_time(section, limits.processor_time, "processor_time");
  read_size(section, limits.memory, "filter_memory", 64 << 20, 1ULL << 40);
  read_size(section, limits.output, "output_size", 1 << 20, 1ULL << 44);
  return limits;
}

ServerLimits read_server_limits(const Section& section) {
  ServerLimits limits;
  read_size(section, limits.header_size, "header_size", 1024, 1 << 20);
  read_size(section, limits.attribute_size, "attribute_size", 1024, 16 << 20);
  read_size(section, limits.document_size, "document_size", 1024, 1ULL << 40);
  assign(limits.free_space, section.bytes("free_space"));
  assign(limits.documents, section.integer("documents", 1, 10000));
  assign(limits.jobs, section.integer("jobs", 1, 1000000));
  assign(limits.render_slots, section.integer("render_slots", 1, 1024));
  assign(limits.connections, section.integer("connections", 1, 1000000));
  assign(limits.connections_per_address, section.integer("connections_per_address", 1, 1000000));
  read_time(section, limits.idle_time, "idle_time");
  read_time(section, limits.stall_time, "stall_time");
  read_time(section, limits.open_time, "open_time");
  return limits;
}

void read_listen(const Section& section, ServerSettings& server) {
  server.listen = section.has("listen") ? read_listen_addresses(section, "listen")
                                        : std::vector{ListenAddress{IpAddress::parse("127.0.0.1"), 8631}};
  server.lpd_listen = read_listen_addresses(section, "lpd_listen");
}

void read_networks(const Section& section, ServerSettings& server) {
  const std::vector<std::string> office{"loopback", "private", "subnets"};
  for (const auto& given : section.texts("allow_networks").value_or(office)) {
    const std::string word = ascii_lower(trim(given));
    if (word == "subnets") {
      server.allow_own_subnets = true;
      continue;
    }
    const std::string ranges = word == "loopback"  ? "127.0.0.0/8 ::1"
                               : word == "private" ? "10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 169.254.0.0/16 "
                                                     "fc00::/7 fe80::/10"
                               : word == "all"     ? "::/0"
                                                   : word;
    for (const auto& range : split(ranges, ' ')) {
      const auto network = Network::parse(range);
      if (!network) {
        section.fail("allow_networks", fmt::format(R"("{}" is not a network such as "192.168.1.0/24", nor )"
                                                   "one of loopback, private, subnets, all.",
                                                   clean_text(given)));
      }
      server.allow_networks.push_back(*network);
    }
  }
  assign(server.host_names, section.texts("host_names"));
  for (auto& name : server.host_names) name = ascii_lower(trim(name));
}

void read_identity(const Section& section, ServerSettings& server) {
  assign(server.tls_certificate, section.existing_file("tls_certificate"));
  assign(server.tls_key, section.existing_file("tls_key"));
  if (server.tls_certificate.empty() != server.tls_key.empty()) {
    section.fail(server.tls_key.empty() ? "tls_certificate" : "tls_key",
                 R"(Give both "tls_certificate" and "tls_key", or neither.)");
  }
  assign(server.admins, section.texts("admins"));
  assign(server.pam_service, section.text("pam_service"));
  assign(server.strip_domains, section.texts("strip_domains"));
}

}  // namespace

ServerSettings read_server_settings(const Section& root) {
  const Section section = root.table("server");
  section.allow_only({"listen",         "state_dir",     "dnssd",          "default_queue", "date_format",
                      "time_format",    "time_zone",     "allow_networks", "host_names",    "tls_certificate",
                      "tls_key",        "admins",        "pam_service",    "strip_domains", "history",
                      "keep_documents", "stop_time",     "currency",       "lpd_listen",    "language",
                      "keep_audit",     "replaces_cupsd"});
  ServerSettings server;
  read_listen(section, server);
  server.state_dir = section.path("state_dir").value_or(section.resolve("state"));
  assign(server.dnssd, section.flag("dnssd"));
  assign(server.replaces_cupsd, section.flag("replaces_cupsd"));
  assign(server.default_queue, section.text("default_queue"));
  server.clock = read_clock_style(section, {});
  server.currency = trim(clean_text(section.text("currency").value_or(""), 16));
  read_networks(section, server);
  read_identity(section, server);
  assign(server.history, section.integer("history", 1, 100000));
  assign(server.keep_documents, section.duration("keep_documents"));
  if (section.has("keep_audit")) read_time(section, server.keep_audit.emplace(), "keep_audit");
  if (const auto given = section.text("language")) {
    server.language = language_in(*given);
    if (server.language.empty())
      section.fail("language", fmt::format("Quire does not speak \"{}\". Choose from: {}.",
                                           clean_text(*given), join(known_languages(), ", ")));
  }
  assign(server.stop_time, section.duration("stop_time"));
  const Section limits = root.table("limits");
  limits.allow_only({"pages", "impressions", "page_time", "processor_time", "filter_memory", "output_size",
                     "header_size", "attribute_size", "document_size", "free_space", "documents", "jobs",
                     "connections", "connections_per_address", "idle_time", "stall_time", "open_time",
                     "render_slots"});
  server.job_limits = read_job_limits(limits);
  server.limits = read_server_limits(limits);
  return server;
}

std::string public_authority(const ServerSettings& server) {
  const ListenAddress first = server.listen.empty() ? ListenAddress{.port = 631} : server.listen.front();
  if (first.address && *first.address != IpAddress{} && first.address != IpAddress::parse("0.0.0.0"))
    return first.text();
  std::array<char, 256> own{};
  gethostname(own.data(), own.size() - 1);
  const bool named =
      !server.host_names.empty() && server.host_names[0].find_first_of("*?") == std::string::npos;
  return fmt::format("{}:{}", named ? server.host_names[0] : own.data(), first.port);
}

}  // namespace quire
