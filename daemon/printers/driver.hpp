#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/ticket/ticket.hpp"

namespace quire {

/// What a vendor's PPD makes of our PDF for one job.
struct Driver {
  /// CUPS's converters from PDF, then the vendor's own.
  std::vector<std::filesystem::path> filters;
  /// The MIME types that the vendor's filter reads and writes.
  std::string takes;
  std::string gives;
  /// The filters' fifth argument: the ticket's paper, sides, colour and finishings in the PPD's words.
  std::string options;
  /// Whether the job is in monochrome, and the PPD has no way to say so.
  bool needs_grey_pages = false;
  /// Whether the job's bin stacks sheets face up, if the job names one and the PPD tells.
  std::optional<bool> face_up;
  /// What the job asks for against the PPD's constraints.
  std::vector<std::string> warnings;
};

// All throw a Failure that names the PPD, if it cannot be read or lacks what is needed.

/// What the printer can do, by its PPD. A queue with a `ppd` uses this in place of the printer's answer.
Printer printer_from_ppd(const std::filesystem::path& ppd);

/// A sentence for each of a queue's own finishings that its PPD has no option for.
std::vector<std::string> finishings_without_option(const std::filesystem::path& ppd,
                                                   const std::vector<Finishing>& finishings);

/// For a ticket with a `ppd`.
Driver plan_driver(const Ticket& ticket);

}  // namespace quire
