#pragma once

#include "daemon/printers/driver.hpp"
#include "daemon/printers/ppd.hpp"

namespace quire {

/// The cheapest way from PDF through the PPD's filters, as a Driver without options. `path` is for messages.
Driver choose_filters(const Ppd& ppd, const std::filesystem::path& path);

}  // namespace quire
