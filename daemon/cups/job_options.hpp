#pragma once

#include <filesystem>

#include "daemon/cups/attachment.hpp"
#include "scheduler/request/attributes.hpp"

namespace quire {

/// What a job's options select in a PPD, as cupsd's filters and backends would see it.
struct MarkedPpd {
  /// Only those that differ from the defaults.
  PpdChoices choices;
  /// "media", "sides", and "print-color-mode" if that is monochrome.
  JobAttributes attributes;
};

MarkedPpd mark_ppd(const std::filesystem::path& ppd, const JobAttributes& options);

/// The options that Quire's filters apply in place of CUPS's, as IPP attributes. Throws a Failure for one
/// that they cannot apply, and whose loss would print the wrong pages.
JobAttributes layout_options(const JobAttributes& options);

}  // namespace quire
