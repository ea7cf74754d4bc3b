#pragma once

#include <string>
#include <string_view>

namespace quire {

/// Translates a job's message, sentence by sentence. A sentence that po/job-messages.pot does not list, such
/// as a printer's own words, stays as it is.
///
/// Messages are made and stored in English, and are translated only where they are shown. The log and the
/// audit log thus have one language, and each browser can be given its own.
std::string translate_message(std::string_view message, std::string_view language);

}  // namespace quire
