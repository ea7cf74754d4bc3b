#include "conf/settings/values.hpp"

#include <fmt/core.h>

#include <charconv>
#include <map>

#include "conf/settings/network.hpp"
#include "conf/settings/people.hpp"
#include "core/base/encoding.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

Media media_named(const Section& section, std::string_view key, const std::string& name) {
  if (auto media = find_media(name)) return *media;
  std::vector<std::string> names;
  for (const auto& media : common_media()) names.push_back(media.name);
  const auto nearest = nearest_word(name, names);
  section.fail(key,
               fmt::format("\"{}\" is not a paper size. {}", name,
                           nearest ? "Did you mean \"" + *nearest + "\"?"
                                   : R"(Write it as "iso_a4_210x297mm", "A4", "letter" or "100x150mm".)"));
}

std::string checked_keyword(const Section& section, std::string_view key, const std::string& word) {
  std::string lower = ascii_lower(word);
  if (lower.empty() || lower.size() > 63 ||
      lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_.") != std::string::npos) {
    section.fail(key, fmt::format(R"("{}" is not an IPP keyword such as "tray-2" or "manual".)", word));
  }
  return lower;
}

}  // namespace

std::optional<Color> read_color(const Section& section, std::string_view key) {
  const auto given = section.text(key);
  if (!given) return std::nullopt;
  const std::map<std::string, std::string> names{{"black", "#000"},   {"white", "#fff"}, {"gray", "#808080"},
                                                 {"grey", "#808080"}, {"red", "#f00"},   {"green", "#008000"},
                                                 {"blue", "#00f"}};
  std::string hex = ascii_lower(trim(*given));
  if (names.contains(hex)) hex = names.at(hex);
  if (hex.size() == 4) hex = {hex[0], hex[1], hex[1], hex[2], hex[2], hex[3], hex[3]};
  unsigned value = 0;
  if (hex.size() != 7 || hex[0] != '#' || std::from_chars(&hex[1], &hex[7], value, 16).ptr != &hex[7]) {
    section.fail(key,
                 fmt::format(R"("{}" is not a colour. Write it as "#RRGGBB", such as "#c00000".)", *given));
  }
  return Color{(value >> 16) / 255.0, (value >> 8 & 255) / 255.0, (value & 255) / 255.0};
}

std::optional<Length> read_millimetres(const Section& section, std::string_view key, double least,
                                       double most) {
  const auto value = section.number(key, least, most);
  if (!value) return std::nullopt;
  return Length::from_millimetres(*value);
}

std::optional<Media> read_media(const Section& section, std::string_view key) {
  const auto name = section.text(key);
  if (!name) return std::nullopt;
  return media_named(section, key, *name);
}

std::optional<std::vector<Media>> read_media_list(const Section& section, std::string_view key) {
  const auto names = section.texts(key);
  if (!names) return std::nullopt;
  std::vector<Media> sizes;
  for (const auto& name : *names) sizes.push_back(media_named(section, key, name));
  return sizes;
}

std::optional<std::string> read_keyword(const Section& section, std::string_view key) {
  const auto word = section.text(key);
  if (!word) return std::nullopt;
  return checked_keyword(section, key, *word);
}

std::optional<std::vector<std::string>> read_keywords(const Section& section, std::string_view key) {
  auto words = section.texts(key);
  if (!words) return std::nullopt;
  for (auto& word : *words) word = checked_keyword(section, key, word);
  return words;
}

std::optional<std::string> read_encoding(const Section& section, std::string_view key) {
  auto name = section.text(key);
  if (name && !is_known_encoding(*name))
    section.fail(key, R"(Unknown encoding. Name one such as "windows-1251" or "shift_jis".)");
  return name;
}

std::vector<ListenAddress> read_listen_addresses(const Section& section, std::string_view key) {
  std::vector<ListenAddress> addresses;
  for (const auto& text : section.texts(key).value_or(std::vector<std::string>{})) {
    const auto address = ListenAddress::parse(text);
    if (!address) {
      section.fail(key, fmt::format(R"("{}" is not an address and port such as "127.0.0.1:8631", )"
                                    R"("[::1]:8631" or "*:8631".)",
                                    clean_text(text)));
    }
    addresses.push_back(*address);
  }
  return addresses;
}

std::map<std::string, std::string> read_job_attributes(const Section& section, std::string_view key) {
  std::map<std::string, std::string> attributes;
  const Section table = section.table(key);
  for (const auto& name : table.keys())
    attributes[ascii_lower(name)] = !table.is_flag(name)       ? join(read_filled_list(table, name), ",")
                                    : table.flag(name) == true ? "true"
                                                               : "false";
  return attributes;
}

std::vector<std::string> read_network_list(const Section& section, std::string_view key) {
  std::vector<std::string> networks = read_filled_list(section, key);
  for (const auto& network : networks) {
    if (!Network::parse(network))
      section.fail(key, fmt::format(R"("{}" is not an address, or a network such as "192.168.1.0/24".)",
                                    clean_text(network)));
  }
  return networks;
}

TextStyle read_text_style(const Section& section, TextStyle style) {
  assign(style.font, section.text("font"));
  assign(style.size, section.number("size", 2, 500));
  assign(style.color, read_color(section, "color"));
  return style;
}

ClockStyle read_clock_style(const Section& section, ClockStyle style) {
  assign(style.date_format, section.text("date_format"));
  assign(style.time_format, section.text("time_format"));
  for (const char* key : {"date_format", "time_format"}) {
    if (section.text(key).value_or("%").find('%') == std::string::npos) {
      section.fail(key,
                   fmt::format(R"("{}" must be a strftime pattern, such as "%d.%m.%Y" or "%H:%M:%S".)", key));
    }
  }
  if (const auto zone = section.text("time_zone")) {
    std::error_code ignored;
    if (zone->find('.') != std::string::npos ||
        !std::filesystem::is_regular_file("/usr/share/zoneinfo/" + *zone, ignored)) {
      section.fail("time_zone",
                   fmt::format(R"("{}" is not a time zone such as "Europe/Berlin" or "UTC".)", *zone));
    }
    style.time_zone = *zone;
  }
  return style;
}

}  // namespace quire
