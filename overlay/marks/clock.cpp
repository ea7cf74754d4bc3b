#include "overlay/marks/clock.hpp"

#include <glib.h>

#include <array>
#include <ctime>
#include <map>
#include <memory>

namespace quire {
namespace {

/// The C library knows only the zone that TZ names, and GCC 12 has no std::chrono::zoned_time, so GLib reads
/// the zone. Each zone is kept, because every page of a job asks for it again.
GTimeZone* find_zone(const std::string& name) {
  thread_local std::map<std::string, std::shared_ptr<GTimeZone>> zones;
  auto& zone = zones[name];
  if (!zone) {
    // Given only a name such as "EST5EDT", GLib would take it for a POSIX rule and not read its file.
    GTimeZone* loaded = g_time_zone_new_identifier(("/usr/share/zoneinfo/" + name).c_str());
    zone.reset(loaded != nullptr ? loaded : g_time_zone_new_utc(), g_time_zone_unref);
  }
  return zone.get();
}

std::tm time_in_zone(std::time_t seconds, GTimeZone* zone) {
  const int interval = g_time_zone_find_interval(zone, G_TIME_TYPE_UNIVERSAL, seconds);
  const char* abbreviation = g_time_zone_get_abbreviation(zone, interval);
  // Ireland's rule counts its winter, GMT, as the exception. GLib 2.84 gives that the wrong offset in the
  // years after 2037, which the zone's file does not list one by one.
  const int offset = abbreviation == std::string_view("GMT") ? 0 : g_time_zone_get_offset(zone, interval);
  const std::time_t shifted = seconds + offset;
  std::tm parts{};
  gmtime_r(&shifted, &parts);
  parts.tm_isdst = g_time_zone_is_dst(zone, interval);
  parts.tm_gmtoff = offset;
  parts.tm_zone = abbreviation;
  return parts;
}

std::string format_parts(const std::string& pattern, const std::tm& parts) {
  std::array<char, 256> text{};
  return {text.data(), std::strftime(text.data(), text.size(), pattern.c_str(), &parts)};
}

/// Replaces each %s, the seconds since 1970, with its value. strftime computes that in the process's own
/// zone, so it has to be given the time in that zone.
std::string with_epoch_seconds(std::string pattern, const std::tm& local) {
  for (auto at = pattern.find('%'); at != std::string::npos; at = pattern.find('%', at)) {
    const auto letter = pattern.find_first_not_of("_-^#0123456789EO", at + 1);
    if (letter == std::string::npos) break;
    const std::size_t length = letter + 1 - at;
    std::string conversion = pattern.substr(at, length);
    if (conversion.back() == 's') conversion = format_parts(conversion, local);
    pattern.replace(at, length, conversion);
    at += conversion.size();
  }
  return pattern;
}

}  // namespace

std::string format_time(std::chrono::system_clock::time_point time, const std::string& pattern,
                        const std::string& zone) {
  const std::time_t seconds = std::chrono::system_clock::to_time_t(time);
  std::tm local{};
  localtime_r(&seconds, &local);
  if (zone.empty()) return format_parts(pattern, local);
  return format_parts(with_epoch_seconds(pattern, local), time_in_zone(seconds, find_zone(zone)));
}

}  // namespace quire
