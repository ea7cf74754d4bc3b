#include "daemon/import/conf_text.hpp"

#include <fmt/core.h>
#include <utility>
#include "conf/settings/settings.hpp"
#include "core/base/text.hpp"
#include "scheduler/routing/rules.hpp"

namespace quire {

std::string toml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char byte : clean_text(text, 4096))
    quoted += byte == '"' || byte == '\\' ? std::string{'\\', byte} : std::string{byte};
  return quoted + '"';
}

std::string toml_list(const std::vector<std::string>& texts) {
  std::string list;
  for (const auto& text : texts) list += (list.empty() ? "" : ", ") + toml_string(text);
  return "[" + list + "]";
}

std::string toml_comment(std::string_view sentence) {
  constexpr std::size_t width = 100;
  std::string lines;
  std::string line = "#";
  for (const auto& word : split(clean_text(sentence, 2000), ' ')) {
    if (line.size() > 1 && line.size() + word.size() >= width) lines += std::exchange(line, "#") + "\n";
    line += " " + word;
  }
  return lines + line + "\n";
}

std::string fault_in_settings(const std::string& text) {
  try {
    check_rules(parse_settings(text, "/quire.toml"));
    return "";
  } catch (const Failure& failure) {
    // The place is in a text that nobody has seen.
    const std::string_view message = failure.what();
    const std::size_t sentence = message.find(": ");
    return std::string(sentence == std::string_view::npos ? message : message.substr(sentence + 2));
  }
}

}  // namespace quire
