#pragma once

#include <map>
#include <string>
#include "daemon/printers/ppd.hpp"

namespace quire {

/// The job attributes that each choice of a vendor's PPD stands for, by "option=choice" in lower case. A
/// choice that IPP has no word for is left out.
std::map<std::string, std::map<std::string, std::string>> ppd_meanings(const Ppd& ppd);

}  // namespace quire
