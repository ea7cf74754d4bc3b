// A configuration profile with which an iPhone or an iPad finds a queue that is not announced on its network.

#include <fmt/core.h>
#include "core/base/text.hpp"
#include "daemon/console/routes.hpp"

namespace quire {
namespace {

std::string as_xml_text(std::string_view text) {
  std::string escaped;
  for (const char byte : text)
    escaped += byte == '&' ? "&amp;" : byte == '<' ? "&lt;" : byte == '>' ? "&gt;" : std::string(1, byte);
  return escaped;
}

}  // namespace

HttpResponse get_airprint_profile(ApiCall& call) {
  PrintService& service = call.console.service;
  const Queue& queue = service.queue(call.names[0]);
  const std::string& authority = call.http.authority;
  std::string host = authority.substr(0, authority.rfind(':'));
  if (host.starts_with('[')) host = host.substr(1, host.size() - 2);
  HttpResponse response{
      200, "application/x-apple-aspen-config",
      fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0"><dict>
<key>PayloadType</key><string>Configuration</string>
<key>PayloadVersion</key><integer>1</integer>
<key>PayloadDisplayName</key><string>{0}</string>
<key>PayloadIdentifier</key><string>quire.{1}</string>
<key>PayloadUUID</key><string>{1}</string>
<key>PayloadContent</key><array><dict>
  <key>PayloadType</key><string>com.apple.airprint</string>
  <key>PayloadVersion</key><integer>1</integer>
  <key>PayloadIdentifier</key><string>quire.{1}.airprint</string>
  <key>PayloadUUID</key><string>{2}</string>
  <key>AirPrint</key><array><dict>
    <key>IPAddress</key><string>{3}</string>
    <key>Port</key><integer>{4}</integer>
    <key>ResourcePath</key><string>ipp/print/{5}</string>
    <key>ForceTLS</key><{6}/>
  </dict></array>
</dict></array>
</dict></plist>
)",
                  as_xml_text(clean_text(queue.description)), service.uuid("profile " + queue.name),
                  service.uuid("payload " + queue.name), host, authority.substr(authority.rfind(':') + 1),
                  queue.name, queue.access.require_tls || queue.access.asks_for_password())};
  response.headers.emplace_back("Content-Disposition",
                                fmt::format(R"(attachment; filename="{}.mobileconfig")", queue.name));
  return response;
}

}  // namespace quire
