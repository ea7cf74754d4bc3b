#include "filters/guard/driver_output.hpp"

#include <unistd.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "filters/io/escape.hpp"
#include "filters/io/mapped_file.hpp"
#include "filters/pcl_xl/escapes.hpp"
#include "filters/pcl_xl/tokens.hpp"

namespace quire {
namespace {

constexpr std::size_t guarded_block = 64 << 10;
constexpr auto nowhere = std::string_view::npos;

std::size_t next_escape(std::string_view bytes, const GuardedDriver& driver) {
  return driver.postscript ? find_port_control(bytes) : find_escape(bytes);
}

std::size_t count_escapes(std::string_view bytes, const GuardedDriver& driver) {
  std::size_t count = 0;
  for (auto at = next_escape(bytes, driver); at != nowhere; at = next_escape(bytes, driver), ++count)
    bytes.remove_prefix(at + 1);
  return count;
}

/// How much of the start of `bytes` is escapes, resets, padding and PJL commands that `allowed` accepts.
std::size_t job_control_length(std::string_view bytes, bool (*allowed)(std::string_view command)) {
  std::string_view rest = bytes;
  while (!rest.empty()) {
    const std::size_t line_end = rest.starts_with("@PJL") ? rest.find_first_of("\n\x1b") : nowhere;
    if (rest.starts_with(universal_exit_language)) {
      rest.remove_prefix(universal_exit_language.size());
    } else if (rest.starts_with("\033E")) {
      rest.remove_prefix(2);
    } else if (std::string_view("\0\r\n", 3).find(rest.front()) != nowhere) {
      rest.remove_prefix(1);
    } else if (line_end != nowhere && rest[line_end] == '\n' && allowed(trim(rest.substr(4, line_end - 4)))) {
      rest.remove_prefix(line_end);
    } else {
      break;
    }
  }
  return bytes.size() - rest.size();
}

/// No page has begun before the end of this, so none of it can be the document's.
std::size_t opening_length(std::string_view bytes) {
  return job_control_length(bytes, [](std::string_view command) {
    return !ascii_lower(std::string(command)).starts_with("enter");
  });
}

/// Whether the last bytes of the output do nothing but end the job. Most drivers are spared a trial by this.
bool only_ends_job(std::string_view rest, bool opened_with_escape) {
  const auto ends_job = [](std::string_view command) {
    return command.empty() || command == "EOJ" || command == "RESET" || command.starts_with("EOJ NAME") ||
           command.starts_with("RDYMSG DISPLAY");
  };
  return rest == "\x04" || (opened_with_escape && job_control_length(rest, ends_job) == rest.size());
}

/// Appends up to a block, and returns whether there was anything to read.
bool read_block(int input, std::string& into) {
  const std::size_t had = into.size();
  into.resize(had + guarded_block);
  into.resize(had + read_some(input, std::span(into).subspan(had)));
  return into.size() > had;
}

std::string read_head(int input) {
  std::string head;
  for (bool more = true; more && head.size() < guarded_block;) more = read_block(input, head);
  return head;
}

Descriptor spool(std::string_view start, int rest) {
  Descriptor file = make_scratch_file();
  write_all(file.get(), start);
  copy_all(rest, file.get());
  return file;
}

/// `pending` has been read from `input` already.
void copy_guarded(std::string pending, int input, int output, const GuardedDriver& driver) {
  const std::string opening = pending.substr(0, opening_length(pending));
  write_all(output, opening);
  pending.erase(0, opening.size());
  std::size_t escape = next_escape(pending, driver);
  for (; escape == nowhere; escape = next_escape(pending, driver)) {
    // The last few bytes wait, since they may be the start of an escape.
    const std::size_t safe = pending.size() - std::min(pending.size(), universal_exit_language.size() - 1);
    write_all(output, std::string_view(pending).substr(0, safe));
    pending.erase(0, safe);
    if (!read_block(input, pending)) return write_all(output, pending);
  }
  const MappedFile held(spool(pending, input));
  const std::size_t count = count_escapes(opening, driver) + count_escapes(held.bytes(), driver);
  const auto explained_by = [&](TrialPages pages) {
    return count <= count_escapes(MappedFile(driver.trial(pages)).bytes(), driver);
  };
  // Only a driver that writes escapes between pages needs a trial of every page.
  if (!only_ends_job(held.bytes().substr(escape), holds_escape(opening)) &&
      !explained_by(TrialPages::first) && !explained_by(TrialPages::all)) {
    throw escape_refusal();
  }
  copy_range(held.fd(), 0, held.bytes().size(), output);
}

/// We know PCL XL well enough to write a document's escapes in another way, so that the job still prints.
Descriptor recoded_pcl_xl(Descriptor job) {
  std::optional<std::string> recoded;
  try {
    recoded = recode_escapes(MappedFile(Descriptor(::dup(job.get()))).bytes());
  } catch (const Failure&) {
    // A vendor's dialect that we cannot follow is checked like any unknown language.
    recoded.reset();
  }
  if (recoded) {
    job = make_scratch_file();
    write_all(job.get(), *recoded);
  }
  if (::lseek(job.get(), 0, SEEK_SET) != 0) fail_system("read a scratch file");
  return job;
}

/// A driver that is a shell pipeline still writes its job control, and exits with 0, when its renderer fails.
bool prints_nothing(std::string_view job, bool pcl_xl) {
  if (!pcl_xl) return job_control_length(job, [](std::string_view) { return true; }) == job.size();
  constexpr unsigned end_page = 0x44;
  try {
    PclXlReader reader(job);
    while (const auto token = reader.next()) {
      if (token->tag == end_page) return false;
    }
    return true;
  } catch (const Failure&) {
    return false;  // It is a vendor's dialect that we cannot follow.
  }
}

}  // namespace

void guard_driver_output(int input, int output, const GuardedDriver& driver) {
  std::string head = read_head(input);
  const std::string_view body = std::string_view(head).substr(opening_length(head));
  // The stream's header follows the line that enters its language.
  const bool pcl_xl = body.substr(body.find('\n') + 1).starts_with(") HP-PCL XL;");
  if (head.size() < guarded_block && prints_nothing(head, pcl_xl))
    throw Failure::of_policy("The driver wrote nothing to print.");
  if (driver.page_by_page || !pcl_xl) return copy_guarded(std::move(head), input, output, driver);
  const Descriptor job = recoded_pcl_xl(spool(head, input));
  copy_guarded(read_head(job.get()), job.get(), output, driver);
}

}  // namespace quire
