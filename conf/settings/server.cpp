#include "conf/settings/server.hpp"

#include "conf/settings/values.hpp"

namespace quire {
namespace {

JobLimits read_job_limits(const Section& section) {
  JobLimits limits;
  assign(limits.pages, section.integer("pages", 1, 10000000));
  assign(limits.impressions, section.integer("impressions", 1, 100000000));
  assign(limits.page_time, section.duration("page_time"));
  assign(limits.processor_time, section.duration("processor_time"));
  assign(limits.memory, section.bytes("filter_memory"));
  assign(limits.output, section.bytes("output_size"));
  return limits;
}

}  // namespace

ServerSettings read_server_settings(const Section& root) {
  const Section section = root.table("server");
  section.allow_only(
      {"listen", "state_dir", "dnssd", "default_queue", "date_format", "time_format", "time_zone"});
  ServerSettings server;
  assign(server.listen, section.texts("listen"));
  server.state_dir = section.path("state_dir").value_or(section.resolve("state"));
  assign(server.dnssd, section.flag("dnssd"));
  assign(server.default_queue, section.text("default_queue"));
  server.clock = read_clock_style(section, {});
  const Section limits = root.table("limits");
  limits.allow_only({"pages", "impressions", "page_time", "processor_time", "filter_memory", "output_size"});
  server.job_limits = read_job_limits(limits);
  return server;
}

}  // namespace quire
