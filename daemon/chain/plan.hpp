#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/ticket/ticket.hpp"
#include "daemon/printers/driver.hpp"

namespace quire {

/// One filter of a chain.
struct Stage {
  std::filesystem::path program;
  /// Its fifth argument.
  std::string options;
  /// Beyond what every filter gets.
  std::vector<std::string> environment;
  /// Whether it answers SIGTERM and SIGUSR1 by closing its output in good order.
  bool closes = false;
  bool of_driver = false;
};

struct ChainPlan {
  /// What Quire's filters are given. With a driver they write plain PDF, whatever the queue's format.
  Ticket ticket;
  std::vector<Stage> filters;
  /// A PPD's filters. They start once ours have finished, so they never see a PDF that was cut short.
  std::vector<Stage> driver;
  std::string content_type;
  std::string extension;
  /// Whether the output is good page by page. If not, a printer gets none of it until all of it is there.
  bool page_by_page = false;
  /// What the job asks for against its PPD's constraints.
  std::vector<std::string> warnings;
};

/// `folder` holds Quire's filter programs.
ChainPlan plan_chain(const Ticket& ticket, const std::optional<Driver>& driver,
                     const std::filesystem::path& folder);

/// The same, with the installed filters and the ticket's PPD.
ChainPlan plan_job(const Ticket& ticket);

}  // namespace quire
