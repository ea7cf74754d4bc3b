#include "core/base/failure.hpp"

#include <fmt/core.h>
#include <cerrno>
#include <system_error>
#include "core/base/text.hpp"

namespace quire {

Failure system_failure(const std::string& action, int error) {
  const bool shortage = error == ENOSPC || error == EDQUOT || error == EMFILE || error == ENFILE ||
                        error == EAGAIN || error == ENOMEM || error == ENOBUFS || error == EIO ||
                        error == EROFS;
  return Failure(Problem{.recovery = shortage ? Recovery::retry : Recovery::retry_then_hold,
                         .message = "Cannot " + action + ": " + std::generic_category().message(error) + ".",
                         .system_error = error});
}

std::string encode_problem(const Problem& problem) {
  return fmt::format("{} {} {} {} {} {}", keyword(problem.fault), keyword(problem.recovery), problem.reason,
                     problem.system_error, problem.canceled ? 1 : 0, clean_text(problem.message, 1000));
}

Problem decode_problem(std::string_view line) {
  constexpr std::size_t fields = 5;
  const auto words = split(line, ' ');
  const auto fault = from_keyword<Fault>(words[0]);
  const auto recovery = words.size() > fields ? from_keyword<Recovery>(words[1]) : std::nullopt;
  if (!fault || !recovery) return Failure(reason::unprintable, clean_text(line, 1000)).problem();
  return {*fault,
          *recovery,
          clean_text(words[2]),
          clean_text(join({words.begin() + fields, words.end()}, " "), 1000),
          static_cast<int>(parse_integer(words[3]).value_or(0) & 0xffff),
          words[4] == "1"};
}

}  // namespace quire
