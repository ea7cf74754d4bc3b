#include "scheduler/audit/trace.hpp"

#include <fmt/core.h>

#include "scheduler/state/digest.hpp"

namespace quire {
namespace {

/// No two of these look alike. Each of `look_alikes` is read as the symbol under it.
constexpr std::string_view symbols = "0123456789ACEFHJKMNPRTVWXY";
constexpr std::string_view look_alikes = "OQDIL|!ZSGBU";
constexpr std::string_view read_as = "00011112568V";
constexpr std::size_t code_length = 12;

std::string grouped(const std::string& code) {
  return code.substr(0, 4) + "-" + code.substr(4, 4) + "-" + code.substr(8);
}

}  // namespace

std::string trace_code(std::string_view secret, JobId id, Time created) {
  const std::string hash = keyed_hash(
      secret, fmt::format("trace {} {}", static_cast<int>(id), created.time_since_epoch().count()));
  std::uint64_t number = 0;
  for (const unsigned char byte : hash.substr(0, sizeof number)) number = number << 8 | byte;
  std::string code;
  for (; code.size() < code_length; number /= symbols.size()) code += symbols[number % symbols.size()];
  return grouped(code);
}

std::optional<std::string> read_trace_code(std::string_view typed) {
  std::string code;
  for (const unsigned char byte : typed) {
    auto symbol = static_cast<char>(std::toupper(byte));
    if (const auto at = look_alikes.find(symbol); at != std::string_view::npos) symbol = read_as[at];
    // Anything else parts the groups: a word processor makes its own dashes and spaces.
    if (symbols.find(symbol) != std::string_view::npos) code += symbol;
  }
  if (code.size() != code_length) return std::nullopt;
  return grouped(code);
}

}  // namespace quire
