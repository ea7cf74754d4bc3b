#include "daemon/senders/formats/raw_stream.hpp"

#include <algorithm>
#include <array>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

using namespace std::string_view_literals;

constexpr auto exit_language = "\x1b%-12345X"sv;
/// Some drivers reset PCL first.
constexpr auto reset_and_exit = "\033E\033%-12345X"sv;
constexpr std::size_t longest_job_control = 60 << 10;

/// The text after `key` and an equals sign or a colon, to its closing quotation mark, a semicolon in a
/// comment, or the end.
std::string value_after(std::string_view line, std::string_view key) {
  const std::size_t at = ascii_lower(line).find(key);
  std::string_view rest = at == std::string::npos ? "" : trim(line.substr(at + key.size()));
  const bool in_comment = take_prefix(rest, ":");
  if (!in_comment && !take_prefix(rest, "=")) return "";
  rest = trim(rest);
  take_prefix(rest, "\"");
  return clean_text(trim(rest.substr(0, rest.find_first_of(in_comment ? "\";" : "\""))));
}

}  // namespace

void RawStream::read_command(std::string_view line) {
  // From the least telling to the most.
  constexpr std::array user_keys{"\"username"sv, "\"jobacct1"sv, " set lusername"sv, " set username"sv};
  constexpr std::array title_keys{"app filename"sv, " job name"sv, " set jobname"sv};
  const auto look_for = [&](const auto& keys, std::string& field, int& best) {
    for (int rank = 1; const std::string_view key : keys) {
      if (std::string value = value_after(line, key); !value.empty() && rank > best) {
        field = std::move(value);
        best = rank;
      }
      ++rank;
    }
  };
  look_for(user_keys, user_, user_rank_);
  look_for(title_keys, title_, title_rank_);
}

bool RawStream::begin_job() {
  if (header_ == 0) {
    title_.clear();
    user_rank_ = title_rank_ = 0;
  }
  while (header_ < pending_.size()) {
    const std::string_view rest = std::string_view(pending_).substr(header_);
    const std::size_t line_end = rest.starts_with("@PJL") ? rest.find('\n') : std::string_view::npos;
    if (header_ + std::min(line_end, rest.starts_with("@PJL") ? rest.size() : 0) > longest_job_control)
      throw Failure("The job has more than 60 KiB of PJL before its document.");
    if (rest.starts_with(exit_language) || rest.starts_with(reset_and_exit)) {
      header_ += rest.find('X') + 1;
      has_pjl_ = true;
    } else if (line_end != std::string_view::npos) {
      read_command(rest.substr(0, line_end));
      header_ += line_end + 1;
    } else if ("\x04\r\n \t\0"sv.find(rest[0]) != std::string_view::npos) {
      ++header_;
    } else {
      in_job_ = !rest.starts_with("@PJL") && !reset_and_exit.starts_with(rest) &&
                !exit_language.starts_with(rest) && (ended_ || !"@PJL"sv.starts_with(rest));
      return in_job_;
    }
  }
  return false;
}

std::string RawStream::take() {
  if (!in_job_) return "";
  std::size_t end = has_pjl_ ? pending_.find(exit_language, header_) : std::string::npos;
  in_job_ = end == std::string::npos && !ended_;
  // The last bytes may be the start of the sequence.
  if (end == std::string::npos)
    end = ended_ || !has_pjl_
              ? pending_.size()
              : std::max(header_, pending_.size() - std::min(pending_.size(), exit_language.size() - 1));
  std::string piece = pending_.substr(0, end);
  pending_.erase(0, end);
  header_ = 0;
  constexpr std::size_t kept_tail = 32;
  tail_ += std::string_view(piece).substr(piece.size() - std::min(piece.size(), kept_tail));
  tail_.erase(0, tail_.size() - std::min(tail_.size(), kept_tail));
  return piece;
}

bool RawStream::looks_finished() const {
  std::string last = tail_ + pending_;
  last.erase(last.find_last_not_of("\r\n ") + 1);
  return last.ends_with("%%EOF") || last.ends_with('\x04') || last.ends_with('\f');
}

}  // namespace quire
