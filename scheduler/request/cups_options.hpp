#pragma once

#include <string>
#include "core/policy/printer.hpp"
#include "scheduler/request/attributes.hpp"

namespace quire {

/// What the choices of a PPD's options mean as job attributes. A key is "option=choice" in lower case.
/// "media-source" and "media-type" stand for those members of "media-col".
using PpdMeanings = std::map<std::string, JobAttributes>;

/// Replaces CUPS's own options for the layout, such as "landscape" and "outputorder", by job attributes.
JobAttributes from_cups_layout_options(const JobAttributes& options);

/// Turns all that `lp -o` takes into job attributes. What has no meaning here is left as it is. The meanings
/// are those of the queue's own PPD, if it has one, and go before those of the options that all PPDs share.
JobAttributes from_cups_options(const JobAttributes& options, const Printer& printer,
                                const PpdMeanings& meanings);

/// "ByPassTray" for "by-pass-tray", which is how a PPD names a choice.
std::string ppd_choice_name(std::string_view keyword);

}  // namespace quire
