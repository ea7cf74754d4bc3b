#include "overlay/marks/clock.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <random>
#include <sstream>
#include <vector>

namespace quire {
namespace {

std::vector<std::string> installed_zones() {
  std::vector<std::string> zones;
  std::ifstream table("/usr/share/zoneinfo/tzdata.zi");
  for (std::string line; std::getline(table, line);) {
    std::string kind;
    std::string name;
    std::istringstream(line) >> kind >> name;
    if (kind == "Z") zones.push_back(name);
  }
  return zones;
}

void use_zone(const std::string& zone) {
  setenv("TZ", zone.c_str(), 1);
  tzset();
}

TEST(Clock, AgreesWithTheCLibraryInEveryZone) {
  const std::string pattern = "%c|%x %X|%F %T|%Z %#Z %z %_z|%s %14s %%s|%a %j %U %V %G %-d %p %Ey %q %";
  const auto zones = installed_zones();
  ASSERT_GT(zones.size(), 300);
  std::mt19937 random(1);
  for (const std::string& zone : zones) {
    for (int round = 0; round < 12; ++round) {
      // The times run from 2020 to 2051, past the last change that zone files list one by one.
      const auto seconds = static_cast<std::time_t>(1'580'000'000 + random() % 1'000'000'000);
      use_zone(zone);
      std::tm parts{};
      std::array<char, 256> expected{};
      ASSERT_GT(
          std::strftime(expected.data(), expected.size(), pattern.c_str(), localtime_r(&seconds, &parts)), 0);
      use_zone("NPT-5:45");
      ASSERT_EQ(format_time(std::chrono::system_clock::from_time_t(seconds), pattern, zone), expected.data())
          << zone;
    }
  }
  unsetenv("TZ");
  tzset();
}

TEST(Clock, ChangesToSummerTimeOnTheSecond) {
  const auto change = std::chrono::system_clock::from_time_t(1711846800);
  EXPECT_EQ(format_time(change - std::chrono::seconds(1), "%T %Z %z", "Europe/Berlin"), "01:59:59 CET +0100");
  EXPECT_EQ(format_time(change, "%T %Z %z", "Europe/Berlin"), "03:00:00 CEST +0200");
}

}  // namespace
}  // namespace quire
