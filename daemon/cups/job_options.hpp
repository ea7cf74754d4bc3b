#pragma once

#include <filesystem>

#include "daemon/cups/attachment.hpp"
#include "scheduler/request/attributes.hpp"

namespace quire {

/// What a job's options select in a PPD, as cupsd's filters and backends would see it.
struct MarkedPpd {
  /// This holds only the choices that differ from the PPD's defaults.
  PpdChoices choices;
  /// This holds "media" and "sides", and also "print-color-mode" if that is monochrome.
  JobAttributes attributes;
};

MarkedPpd mark_ppd(const std::filesystem::path& ppd, const JobAttributes& options);

/// Returns, as IPP attributes, the options that Quire's filters apply in place of CUPS's.
JobAttributes layout_options(const JobAttributes& options);

}  // namespace quire
