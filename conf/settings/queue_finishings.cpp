#include "conf/settings/queue_finishings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/policy/finishing_commands.hpp"

namespace quire {

std::vector<std::string> limit_finishings(Queue& queue) {
  const Language language = queue.printer.language.value_or(Language::pdf);
  const bool has_commands = language == Language::postscript || language == Language::pcl_xl || queue.pjl;
  // Plain PDF or raster in a folder goes to no printer, and its finishings only decide how sets are made.
  if (queue.device.speaks_ipp() || queue.is_pool() || !queue.ppd.empty() ||
      (queue.device.transport == Transport::dir && !has_commands))
    return {};

  std::vector<std::string> warnings;
  const auto add_once = [](auto& values, const auto& value) {
    if (std::count(values.begin(), values.end(), value) == 0) values.push_back(value);
  };
  const auto limit = [&](std::vector<Finishing>& finishings) {
    for (const Finishing finishing : std::exchange(finishings, {})) {
      if (can_ask_for(finishing, language, queue.pjl)) {
        add_once(finishings, finishing);
        continue;
      }
      if (is_raster(language) && finishing == Finishing::staple) {
        add_once(finishings, finishing);
        add_once(
            warnings,
            fmt::format(
                "The queue {} cannot ask for a staple in {}. It sends each set as a job of its own, so the "
                "printer itself has to be set to staple every job.",
                queue.name, keyword(language)));
        continue;
      }
      const std::string name = finishing_name(finishing);
      const Finishing plain = name.starts_with("staple-") ? Finishing::staple : Finishing::punch;
      const bool replaced =
          name.starts_with(finishing_name(plain)) && can_ask_for(plain, language, queue.pjl);
      if (replaced) add_once(finishings, plain);
      add_once(warnings,
               fmt::format("The queue {} cannot ask for the finishing {} in {}, so it {}. Give the queue the "
                           "printer's \"ppd\", or an ipp:// device.",
                           queue.name, name, keyword(language),
                           replaced ? "uses " + finishing_name(plain) + " instead" : "does not offer it"));
    }
  };
  limit(queue.finishings);
  if (queue.printer.finishings) limit(*queue.printer.finishings);
  return warnings;
}

}  // namespace quire
