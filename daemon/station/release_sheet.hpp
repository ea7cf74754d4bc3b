#pragma once

#include <string>
#include "conf/settings/queue.hpp"

namespace quire {

/// The address of a printer's release page on the server at "HOST:PORT".
std::string release_url(const std::string& authority, const Queue& printer);

/// A one-page PDF with the QR code of that page, to stick on the printer. Throws a Failure for a pool.
std::string release_sheet(const std::string& authority, const Queue& printer);

}  // namespace quire
