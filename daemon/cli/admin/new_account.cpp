#include "daemon/cli/admin/new_account.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "daemon/cli/admin/terminal.hpp"

namespace quire {

void check_account_name(const std::string& name) {
  if (name.empty() || trim(clean_text(name)) != name || name.find(':') != std::string::npos ||
      name.starts_with('@'))
    throw Failure(
        "A name is up to 255 bytes of UTF-8, with no colon, no control character and no leading @.");
}

std::string read_new_password_hash() {
  constexpr std::size_t shortest_password = 8;
  constexpr std::size_t longest_password = 1024;
  const std::string password = read_password("Password: ");
  if (password.size() < shortest_password || password.size() > longest_password ||
      password.find('\0') != std::string::npos)
    throw Failure(fmt::format("A password has {} to {} characters. Give it on standard input.",
                              shortest_password, longest_password));
  if (isatty(STDIN_FILENO) != 0 && read_password("Again: ") != password)
    throw Failure("The passwords differ.");
  return hash_password(password);
}

}  // namespace quire
