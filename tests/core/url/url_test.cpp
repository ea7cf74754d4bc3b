#include <cups/cups.h>
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <array>
#include <random>

#include "core/base/text.hpp"
#include "core/url/device_uri.hpp"
#include "core/url/request_url.hpp"

namespace quire {
namespace {

using Options = std::map<std::string, std::string>;

std::string summary(const std::optional<DeviceUri>& uri) {
  if (!uri || uri->host.empty()) return "refused";
  return fmt::format("{}|{}|{}|{}|{}", uri->user, uri->password, uri->host, uri->port, uri->path);
}

std::string summary_by_libcups(std::string text) {
  if (const auto end = text.find_first_of("/?", text.find("://") + 3);
      end != std::string::npos && text[end] == '?')
    text.insert(end, "/");
  std::array<char, HTTP_MAX_URI> scheme{};
  auto credentials = scheme;
  auto host = scheme;
  auto resource = scheme;
  int port = 0;
  if (httpSeparateURI(HTTP_URI_CODING_ALL, text.c_str(), scheme.data(), HTTP_MAX_URI, credentials.data(),
                      HTTP_MAX_URI, host.data(), HTTP_MAX_URI, &port, resource.data(),
                      HTTP_MAX_URI) < HTTP_URI_STATUS_OK)
    return "refused";
  const std::string both = credentials.data();
  const auto colon = both.find(':');
  return summary(DeviceUri{"", both.substr(0, colon),
                           colon == std::string::npos ? "" : both.substr(colon + 1), host.data(), port,
                           split(resource.data(), '?').front()});
}

TEST(DeviceUri, HasItsPartsDecoded) {
  const auto uri =
      parse_device_uri(" IPPS://ada:p#[a]ss%40@Laser:8443/ipp/my%20queue?WaitJob=no&a=%26+b&a=x%2By ");
  EXPECT_EQ(summary(uri), "ada|p#[a]ss@|Laser|8443|/ipp/my queue");
  EXPECT_EQ(uri.value().options, (Options{{"waitjob", "no"}, {"a", "x+y"}, {"b", ""}}));
  EXPECT_EQ(uri.value().shown(), "ipps://Laser:8443/ipp/my%20queue");
  EXPECT_EQ(parse_device_uri("socket://laser:9101?to=a@b").value().text, "socket://laser:9101/?to=a@b");
}

TEST(DeviceUri, TakesEveryNotationOfAHost) {
  for (const std::string host : {"[fe80::1%25eth0]", "[v1.fe80::1+eth0]", "[fe80::1+eth0]"})
    EXPECT_EQ(summary(parse_device_uri("ipp://" + host)), "||fe80::1%eth0|631|/");
  EXPECT_EQ(summary(parse_device_uri("lpd://10.0.0.1.example.com/q")), "||10.0.0.1.example.com|515|/q");
}

TEST(DeviceUri, MayHaveAnyScheme) {
  const auto usb = parse_device_uri("usb://HP/LaserJet%20M15?serial=X1");
  EXPECT_EQ(summary(usb), "||HP|0|/LaserJet M15");
  EXPECT_EQ(usb.value().options, (Options{{"serial", "X1"}}));
  EXPECT_EQ(summary(parse_device_uri(R"(smb://CORP\ada:pw@files/laser)")), R"(CORP\ada|pw|files|0|/laser)");
  EXPECT_EQ(parse_device_uri("serial:/dev/ttyS0?baud=9600").value().path, "/dev/ttyS0");
}

TEST(DeviceUri, IsRefusedIfMalformed) {
  for (const char* text : {"", "laser", "://laser", "ipp://a:0", "ipp://a:", "ipp://a:99999", "ipp://a b",
                           "ipp://a/%zz", "ipp://[::1", "ipp://[laser]", "ipp://a@b@c"})
    EXPECT_FALSE(parse_device_uri(text)) << text;
}

/// CUPS's backends read the same URI, so they must reach the printer that Quire shows and asks.
TEST(DeviceUri, AgreesWithLibcups) {
  const std::vector<std::string> pieces = split(
      "a B 1 10.0.0.1 . .. - : :631 :099 :70000 @ / / // ? ? & = + # [ ] [::1] [v1.fe80::1+e0] "
      "[fe80::1%25e0] "
      "[10.0.0.1] % %4 %41 %3A %3F %40 %00 %20 \\ \" < ^ ` { | ~ ! $ ' ( * , ; \xc3\xa9 u:p@",
      ' ');
  std::mt19937 random(1);
  int accepted = 0;
  for (int round = 0; round < 50000; ++round) {
    std::string text = std::array{"ipp://", "socket://", "lpd://h", "ipps://h/"}[random() % 4];
    for (auto count = random() % 7; count > 0; --count) text += pieces[random() % pieces.size()];
    const std::string expected = summary_by_libcups(text);
    const std::string found = summary(parse_device_uri(text));
    ASSERT_EQ(found, expected) << text;
    accepted += found != "refused" ? 1 : 0;
  }
  EXPECT_GT(accepted, 10000);
}

TEST(RequestTarget, IsAPathOrAWholeUri) {
  for (const auto& [target, path] : Options{{"*", "*"},
                                            {"", ""},
                                            {"//ipp/./print/", "//ipp/./print/"},
                                            {"/a%20b+c#d%?e", "/a b+c#d%"},
                                            {"/\xc3\xa9 %00", std::string("/\xc3\xa9 \0", 5)},
                                            {"/to/http://x/y", "/to/http://x/y"},
                                            {"ipp://laser", ""},
                                            {"ipp://[fe80::1%eth0]:631/ipp/print?x", "/ipp/print"}})
    EXPECT_EQ(parse_request_target(target).path, path) << target;
}

TEST(RequestTarget, MayHaveASloppyQuery) {
  EXPECT_EQ(parse_query(parse_request_target("/?a=100%&&b={x|y}#1+2%2B&c&d=&=e&f=g=h?&a%5b=%4").query),
            (Options{{"a", "100%"},
                     {"b", "{x|y}#1 2+"},
                     {"c", "true"},
                     {"d", ""},
                     {"", "e"},
                     {"f", "g=h?"},
                     {"a[", "%4"}}));
  EXPECT_TRUE(parse_query("").empty());
}

TEST(RequestTarget, KeepsEveryByteWhetherEscapedOrNot) {
  std::mt19937 random(1);
  for (int round = 0; round < 5000; ++round) {
    std::string plain;
    std::string sent;
    for (auto count = random() % 12; count > 0; --count) {
      const auto byte = static_cast<unsigned char>(random());
      plain += static_cast<char>(byte);
      const bool escape =
          random() % 3 == 0 || std::string_view("%?&=+").find(plain.back()) != std::string_view::npos;
      sent += escape ? fmt::format("%{:02x}", byte) : plain.substr(plain.size() - 1);
    }
    const RequestTarget target = parse_request_target(fmt::format("/{0}?{0}={0}&&z{0}", sent));
    ASSERT_EQ(target.path, "/" + plain);
    ASSERT_EQ(parse_query(target.query), (Options{{plain, plain}, {"z" + plain, "true"}}));
  }
}

TEST(HostHeader, GivesTheHostAndThePort) {
  EXPECT_EQ(parse_host_header("Laser.local"), HostAndPort{"laser.local"});
  EXPECT_EQ(parse_host_header("10.0.0.1.example.com:631"), (HostAndPort{"10.0.0.1.example.com", 631}));
  EXPECT_EQ(parse_host_header("::1:631"), (HostAndPort{"::1", 631}));
  for (const char* header : {"[v1.fe80::1+eth0]:631", "[fe80::1%eth0]:631"})
    EXPECT_EQ(parse_host_header(header), (HostAndPort{"fe80::1%eth0", 631, true}));
  for (const char* header : {"a:", "a:0", "a:x", "a:99999", "a:1@localhost", "a:1/b"})
    EXPECT_FALSE(parse_host_header(header)) << header;
}

TEST(Origin, MustNameTheSameHostAndPort) {
  EXPECT_TRUE(origin_matches_host("https://laser:8631", "laser:8631"));
  EXPECT_TRUE(origin_matches_host("http://[::1]", "[::1]"));
  for (const char* origin :
       {"null", "http://laser", "http://laser:8632", "ftp://laser:8631", "http://a@laser:8631",
        "http://laser:8631@a", "http://laser:8631.a", "http://a/laser:8631"})
    EXPECT_FALSE(origin_matches_host(origin, "laser:8631")) << origin;
}

}  // namespace
}  // namespace quire
