#include "filters/pjl/pjl.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/base/text.hpp"
#include "core/policy/finishing_commands.hpp"
#include "filters/io/escape.hpp"

namespace quire {
namespace {

/// A PJL string has no escapes and no agreed encoding, and a panel shows at most 80 characters.
std::string pjl_string(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::string safe;
  while (const auto character = take_character(text)) {
    safe += *character == '"'                        ? '\''
            : *character >= ' ' && *character <= '~' ? static_cast<char>(*character)
                                                     : '?';
  }
  return '"' + safe.substr(0, longest) + '"';
}

/// From an IPP keyword: "tray-2" becomes TRAY2.
std::string pjl_word(std::string_view keyword) {
  std::string word;
  for (const unsigned char c : keyword) {
    if (std::isalnum(c) != 0) word += static_cast<char>(std::toupper(c));
  }
  return word;
}

std::string pjl_paper(const Media& media) {
  const std::map<std::string, std::string> names{{"iso_a3", "A3"},
                                                 {"iso_a4", "A4"},
                                                 {"iso_a5", "A5"},
                                                 {"iso_a6", "A6"},
                                                 {"iso_b5", "B5"},
                                                 {"iso_c5", "C5"},
                                                 {"iso_dl", "DL"},
                                                 {"jis_b4", "JISB4"},
                                                 {"jis_b5", "JISB5"},
                                                 {"na_letter", "LETTER"},
                                                 {"na_legal", "LEGAL"},
                                                 {"na_ledger", "LEDGER"},
                                                 {"na_executive", "EXECUTIVE"},
                                                 {"na_number-10", "COM10"},
                                                 {"na_monarch", "MONARCH"}};
  const auto known = names.find(media.name.substr(0, media.name.rfind('_')));
  return known == names.end() ? "" : known->second;
}

}  // namespace

std::string pjl_header(const Ticket& ticket) {
  const Output& output = ticket.output;
  std::string header =
      fmt::format("{}@PJL JOB NAME={}\r\n", universal_exit_language, pjl_string(ticket.job.title));
  const auto set = [&](std::string_view name, const std::string& value) {
    if (!value.empty()) header += fmt::format("@PJL SET {}={}\r\n", name, value);
  };
  set("USERNAME", pjl_string(ticket.job.user));
  set("QTY", std::to_string(output.copies));
  set("DUPLEX", ticket.layout.two_sided() ? "ON" : "OFF");
  if (ticket.layout.two_sided())
    set("BINDING", ticket.layout.sides == Sides::long_edge ? "LONGEDGE" : "SHORTEDGE");
  set("PAPER", pjl_paper(output.media));
  set("MEDIASOURCE", output.tray == "manual" ? "MANUALFEED" : pjl_word(output.tray));
  set("RENDERMODE", output.color_mode == ColorMode::color ? "COLOR" : "GRAYSCALE");
  set("RESOLUTION", std::to_string(output.resolution.across));
  if (output.quality == 3) set("ECONOMODE", "ON");
  std::set<std::vector<std::string>> finishings;
  for (const Finishing finishing : output.finishings) finishings.insert(pjl_finishing(finishing));
  for (const auto& settings : finishings) {
    for (const auto& setting : settings) header += fmt::format("@PJL SET {}\r\n", setting);
  }
  const char* language = output.language == Language::pdf      ? "PDF"
                         : output.language == Language::pcl_xl ? "PCLXL"
                                                               : "POSTSCRIPT";
  return header + fmt::format("@PJL ENTER LANGUAGE={}\r\n", language);
}

std::string pjl_trailer() {
  return fmt::format("{0}@PJL EOJ\r\n{0}", universal_exit_language);
}

}  // namespace quire
