#include <fmt/core.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "conf/settings/network.hpp"
#include "daemon/identity/throttle.hpp"
#include "scheduler/access/caller.hpp"

namespace quire {
namespace {

using namespace std::chrono_literals;

std::string dotted(std::uint32_t address) {
  return fmt::format("{}.{}.{}.{}", address >> 24, address >> 16 & 255, address >> 8 & 255, address & 255);
}

TEST(Network, HoldsExactlyTheAddressesOfItsPrefix) {
  EXPECT_TRUE(rc::check([](std::uint32_t base) {
    const int prefix = *rc::gen::inRange(0, 33);
    const int changed_bit = *rc::gen::inRange(0, 32);
    const auto network = Network::parse(fmt::format("{}/{}", dotted(base), prefix));
    const std::string other = dotted(base ^ (1U << (31 - changed_bit)));
    RC_ASSERT(network->contains(*IpAddress::parse(other)) == (changed_bit >= prefix));
    RC_ASSERT(IpAddress::parse("::ffff:" + other)->text() == other);
    RC_ASSERT(!network->contains(*IpAddress::parse("2001:db8::1")));
  }));
}

TEST(Network, ListenAddresses) {
  for (const char* text : {"127.0.0.1:8631", "[::1]:631", "*:8631"})
    EXPECT_EQ(ListenAddress::parse(text)->text(), text);
  for (const char* text : {"8631", "printer:631", "1.2.3:631", "*:65536"})
    EXPECT_FALSE(ListenAddress::parse(text));
}

TEST(Throttle, AllowsABurstAndThenARate) {
  Throttle throttle(3, 10s);
  const auto start = Throttle::Clock::now();
  int allowed = 0;
  for (auto now = start; now <= start + 60s; now += 100ms) {
    if (!throttle.allows("guesser", now)) continue;
    throttle.charge("guesser", now);
    ++allowed;
  }
  EXPECT_EQ(allowed, 3 + 6);
  EXPECT_TRUE(throttle.allows("another", start));
}

TEST(Caller, OnlyListedDomainsGo) {
  EXPECT_EQ(without_domain("corp\\tom", {"CORP"}), "tom");
  EXPECT_EQ(without_domain("tom@corp.example", {"*.example"}), "tom");
  EXPECT_EQ(without_domain("HOME\\tom", {"CORP"}), "HOME\\tom");
  EXPECT_EQ(without_domain("CORP\\", {"*"}), "CORP\\");
}

}  // namespace
}  // namespace quire
