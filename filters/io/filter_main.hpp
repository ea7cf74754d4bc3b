#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "core/base/failure.hpp"
#include "core/ticket/ticket.hpp"

namespace quire {

/// A filter(7) invocation.
struct FilterCall {
  Ticket ticket;
  /// None stands for standard input.
  std::vector<std::filesystem::path> files;
  std::string options;
};

/// The ticket in the file that QUIRE_TICKET names.
Ticket ticket_from_environment();

/// Runs `work`, reports what it throws, and gives the exit status.
int run_filter_program(const std::vector<std::string>& arguments,
                       const std::function<void(const FilterCall&)>& work);

/// Any exception as a Failure with a sentence for the user.
Failure as_failure(const std::exception& error);

}  // namespace quire
