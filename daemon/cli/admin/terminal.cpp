#include "daemon/cli/admin/terminal.hpp"

#include <fmt/core.h>
#include <termios.h>
#include <unistd.h>

#include <iostream>

#include "core/base/text.hpp"

namespace quire {

std::string read_password(const std::string& prompt) {
  termios shown{};
  const bool terminal = tcgetattr(STDIN_FILENO, &shown) == 0;
  if (terminal) {
    termios hidden = shown;
    hidden.c_lflag = (hidden.c_lflag & ~tcflag_t{ECHO}) | ECHONL;
    tcsetattr(STDIN_FILENO, TCSAFLUSH, &hidden);
    std::cerr << prompt;
  }
  std::string password;
  std::getline(std::cin, password);
  if (terminal) tcsetattr(STDIN_FILENO, TCSANOW, &shown);
  if (password.starts_with("\xef\xbb\xbf")) password.erase(0, 3);
  if (password.ends_with('\r')) password.pop_back();
  return password;
}

void print_json(const nlohmann::ordered_json& value) {
  std::cout << value.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) << '\n';
}

std::string cell_text(const nlohmann::ordered_json& value) {
  if (value.is_null()) return "-";
  if (value.is_boolean()) return value.get<bool>() ? "yes" : "no";
  if (value.is_string()) return clean_text(value.get<std::string>(), 1 << 20);
  if (!value.is_array()) return value.dump();
  std::vector<std::string> parts;
  for (const auto& part : value) parts.push_back(cell_text(part));
  return join(parts, ", ");
}

void print_table(const nlohmann::ordered_json& objects, const std::vector<std::string>& members) {
  std::vector<std::vector<std::string>> rows{members};
  for (auto& heading : rows.front()) {
    for (char& letter : heading) letter = static_cast<char>(std::toupper(letter));
  }
  for (const auto& object : objects) {
    auto& row = rows.emplace_back();
    for (const auto& member : members)
      row.push_back(cell_text(object.value(member, nlohmann::ordered_json())));
  }
  std::vector<std::size_t> widths(members.size());
  for (const auto& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column)
      widths[column] = std::max(widths[column], row[column].size());
  }
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t column = 0; column < row.size(); ++column)
      line += fmt::format("{:{}}  ", row[column], widths[column]);
    std::cout << trim(line) << '\n';
  }
}

}  // namespace quire
