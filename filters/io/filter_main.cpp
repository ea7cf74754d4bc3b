#include "filters/io/filter_main.hpp"

#include <csignal>
#include <cstdlib>

#include <system_error>
#include "core/system/files.hpp"
#include "core/ticket/report.hpp"
#include "core/ticket/stored.hpp"

namespace quire {
namespace {

constexpr std::size_t first_file_argument = 6;
constexpr std::size_t largest_ticket = 16 << 20;

}  // namespace

Ticket ticket_from_environment() {
  const char* path = std::getenv("QUIRE_TICKET");
  if (path == nullptr) throw Failure("QUIRE_TICKET does not name a job ticket. Try `quire render`.");
  Ticket ticket = restore_ticket(read_file(path, largest_ticket));
  if (const char* passwords = std::getenv("QUIRE_PASSWORDS"))
    ticket.document_passwords = restore_passwords(read_file(passwords, largest_ticket));
  return ticket;
}

Failure as_failure(const std::exception& error) {
  if (const auto* failure = dynamic_cast<const Failure*>(&error)) return *failure;
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) {
    return {reason::unprintable, "The document needs more memory than the limit allows."};
  }
  if (const auto* system = dynamic_cast<const std::system_error*>(&error))
    return system_failure("go on with the job", system->code().value());
  return {reason::broken_document, std::string("The document is damaged: ") + error.what()};
}

int run_filter_program(const std::vector<std::string>& arguments,
                       const std::function<void(const FilterCall&)>& work) {
  std::signal(SIGPIPE, SIG_IGN);
  try {
    if (arguments.size() < first_file_argument)
      throw Failure("Usage: FILTER job-id user title copies options [file]");
    work({ticket_from_environment(),
          {arguments.begin() + first_file_argument, arguments.end()},
          arguments[first_file_argument - 1]});
    return 0;
  } catch (const std::exception& error) {
    report_failure(as_failure(error));
    return 1;
  }
}

}  // namespace quire
