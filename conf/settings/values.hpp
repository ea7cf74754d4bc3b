#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <map>
#include "conf/reader/section.hpp"
#include "conf/settings/network.hpp"
#include "core/policy/marks.hpp"

namespace quire {

// These functions read the kinds of value that several sections, and merge templates, have in common.

std::optional<Color> read_color(const Section& section, std::string_view key);
std::optional<Length> read_millimetres(const Section& section, std::string_view key, double least,
                                       double most);
std::optional<Media> read_media(const Section& section, std::string_view key);
std::optional<std::vector<Media>> read_media_list(const Section& section, std::string_view key);
/// Reads a word that is safe to hand on as an IPP keyword or a PJL value, such as a tray's name.
std::optional<std::string> read_keyword(const Section& section, std::string_view key);
std::optional<std::vector<std::string>> read_keywords(const Section& section, std::string_view key);
/// Reads addresses and networks such as "192.168.1.0/24", and gives them as they are written.
std::vector<std::string> read_network_list(const Section& section, std::string_view key);
/// Reads addresses with their ports, such as "127.0.0.1:8631".
std::vector<ListenAddress> read_listen_addresses(const Section& section, std::string_view key);
/// Reads a table of IPP job attributes, with each value as text.
std::map<std::string, std::string> read_job_attributes(const Section& section, std::string_view key);
/// Reads the name of a character set.
std::optional<std::string> read_encoding(const Section& section, std::string_view key);
/// Reads the keys `font`, `size` and `color`. `style` supplies the defaults.
TextStyle read_text_style(const Section& section, TextStyle style);
/// Reads the keys `date_format`, `time_format` and `time_zone`. `style` supplies the defaults.
ClockStyle read_clock_style(const Section& section, ClockStyle style);

}  // namespace quire
