#include "filters/options/driver_options.hpp"

#include <algorithm>
#include <utility>
#include "core/base/keywords.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr std::size_t longest_line = 64 << 10;
constexpr int most_driver_copies = 9999;

bool is_off(std::string_view value) {
  const auto words =
      spelled("", "none", "off", "false", "no", "0", "printerdefault", "printersdefault", "default");
  return std::find(words.begin(), words.end(), value) != words.end();
}

/// Turns a vendor's "tray2" or "2tray" into IPP's "tray-2". It gives nothing for an automatic choice.
std::string tray_keyword(std::string_view name) {
  if (is_off(name) || name.starts_with("auto")) return "";
  if (name.starts_with("manual")) return "manual";
  std::string_view number = name;
  if (!take_prefix(number, "tray") && number.ends_with("tray")) number.remove_suffix(4);
  if (number.size() < name.size() && parse_integer(number) > 0) return "tray-" + std::string(number);
  if (name == "upper") return "top";
  if (name == "lower") return "bottom";
  if (name == "mptray" || name.starts_with("bypass") || name.starts_with("multi")) return "by-pass-tray";
  const bool plain = name.size() < 40 && name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") ==
                                             std::string_view::npos;
  return plain ? std::string(name) : "";
}

int count_in(std::string_view value) {
  return static_cast<int>(
      std::clamp<std::int64_t>(parse_integer(trim(value)).value_or(1), 1, most_driver_copies));
}

}  // namespace

bool DriverOptions::read(std::string_view bytes) {
  for (const char byte : bytes) {
    if (done_) break;
    done_ = ++taken_ >= most_bytes;
    if (byte != '\n' && byte != '\r') line_ += byte;
    if (byte != '\n' && byte != '\r' && line_.size() < longest_line) continue;
    read_line(line_);
    line_.clear();
  }
  return !done_;
}

void DriverOptions::read_line(std::string_view line) {
  if (!in_postscript_) {
    if (const auto at = line.find("@PJL"); at != std::string_view::npos)
      return read_pjl(ascii_lower(line.substr(at + 4)));
    in_postscript_ = line.find("%!") != std::string_view::npos;
    // Any other language has no options of this kind.
    done_ = done_ || line.find("%PDF-") != std::string_view::npos;
    return;
  }
  if (line.starts_with("%%") || line.starts_with("%RBI")) return read_comment(line);
  read_code(line);
}

void DriverOptions::read_pjl(std::string_view line) {
  line = trim(line);
  const auto equals = line.find('=');
  if (equals == std::string_view::npos) return;
  const std::string_view value = trim(line.substr(equals + 1));
  if (line.starts_with("enter")) {
    in_postscript_ = value == "postscript";
    done_ = done_ || !in_postscript_;
  }
  std::string_view name = line.substr(0, equals);
  if (!take_prefix(name, "set")) return;
  name = trim(name);
  if (name == "qty") collated_sets_ = count_in(value);
  if (name == "copies" && count_in(value) > 1) {
    copies_ = count_in(value);
    options_["sheet-collate"] = "uncollated";
  }
  if (name == "duplex") duplex_ = value == "on" ? "true" : "false";
  if (name == "binding") tumble_ = value == "shortedge";
  if (name == "mediasource" || name == "intray") options_["media-source"] = tray_keyword(value);
  if (name == "manualfeed" && value == "on") options_["media-source"] = "manual";
  if ((name == "finish" && value == "staple") || (name == "staple" && !is_off(value)))
    options_["finishings"] = "staple";
}

void DriverOptions::set_copies(std::string_view value) {
  if (parse_integer(trim(value))) copies_ = count_in(value);
}

void DriverOptions::read_comment(std::string_view line) {
  // Binary data in a font may have left these out of step.
  if (line.starts_with("%%EndProlog") || line.starts_with("%%BeginSetup") ||
      line.starts_with("%%EndResource"))
    string_depth_ = definition_depth_ = 0;
  pages_ += line.starts_with("%%Page:") ? 1 : 0;
  // An embedded picture's own setup is not the job's.
  done_ = done_ || pages_ > 1 || line.starts_with("%%EndPageSetup") || line.starts_with("%%BeginDocument");
  if (take_prefix(line, "%RBINumCopies:")) return set_copies(line);
  if (!take_prefix(line, "%%BeginFeature:") && !take_prefix(line, "%%IncludeFeature:")) return;
  const auto words = split(ascii_lower(trim(line)), ' ');
  if (words.size() < 2) return;
  const std::string& option = words.front();
  const std::string& choice = words.back();
  if (option == "*inputslot") options_["media-source"] = tray_keyword(choice);
  if (option == "*collate") options_["sheet-collate"] = is_off(choice) ? "uncollated" : "collated";
  if ((option == "*staple" || option == "*staplelocation") && !is_off(choice))
    options_["finishings"] = "staple";
  if (option == "*duplex") {
    duplex_ = choice.starts_with("duplex") ? "true" : "false";
    tumble_ = choice == "duplextumble";
  }
}

void DriverOptions::read_code(std::string_view line) {
  while (!line.empty() && !done_) {
    const char first = line.front();
    if (string_depth_ > 0 || first == '(') {
      string_depth_ += first == '(' ? 1 : first == ')' ? -1 : 0;
      line.remove_prefix(first == '\\' && line.size() > 1 ? 2 : 1);
      key_.clear();
      continue;
    }
    if (first == '%') return;
    constexpr std::string_view delimiters = " \t()<>[]{}/%";
    const bool single = first != '/' && delimiters.find(first) != std::string_view::npos;
    const std::string_view word = line.substr(0, single ? 1 : line.find_first_of(delimiters, 1));
    line.remove_prefix(word.size());
    if (first != ' ' && first != '\t') read_word(word);
  }
}

void DriverOptions::read_word(std::string_view word) {
  const std::string key = std::exchange(key_, std::string(word));
  if (definition_depth_ > 0 || (word == "{" && key.starts_with('/'))) {
    definition_depth_ += word == "{" ? 1 : word == "}" ? -1 : 0;
    return;
  }
  done_ = done_ || word == "showpage";
  const bool is_flag = word == "true" || word == "false";
  if (key == "/NumCopies" || key == "/#copies") set_copies(word);
  if (key == "/Duplex" && is_flag) duplex_ = word;
  if (key == "/Tumble" && is_flag) tumble_ = word == "true";
  if (word == "setduplexmode" && (key == "true" || key == "false")) duplex_ = key;
  if (word == "settumble" && (key == "true" || key == "false")) tumble_ = key == "true";
  if (key == "/Collate" && is_flag) options_["sheet-collate"] = word == "true" ? "collated" : "uncollated";
  if (key == "/ManualFeed" && word == "true") options_["media-source"] = "manual";
  if (key == "/MediaPosition" && word.size() < 3 && parse_integer(word) >= 0)
    options_["media-position"] = word;
  if (key == "/Staple" && parse_integer(word) > 0) options_["finishings"] = "staple";
}

std::map<std::string, std::string> DriverOptions::found() const {
  auto options = options_;
  // Drivers that ask for sets through PJL often repeat the number in the PostScript.
  const int copies = std::max(copies_, collated_sets_);
  if (copies > 1) options["copies"] = std::to_string(copies);
  if (copies == 1 || collated_sets_ > 1) options.erase("sheet-collate");
  if (!duplex_.empty())
    options["sides"] = duplex_ == "false" ? "one-sided"
                       : tumble_          ? "two-sided-short-edge"
                                          : "two-sided-long-edge";
  std::erase_if(options, [](const auto& option) { return option.second.empty(); });
  return options;
}

}  // namespace quire
