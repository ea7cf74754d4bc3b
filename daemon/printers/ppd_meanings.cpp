#include "daemon/printers/ppd_meanings.hpp"

#include "core/base/text.hpp"
#include "daemon/printers/ppd_features.hpp"
#include "daemon/printers/ppd_finishings.hpp"
#include "daemon/printers/ppd_paper.hpp"

namespace quire {

std::map<std::string, std::map<std::string, std::string>> ppd_meanings(const Ppd& ppd) {
  std::map<std::string, std::map<std::string, std::string>> meanings;
  // Where it takes several options to say one thing, no single choice means it.
  const auto note = [&](const std::optional<PpdSettings>& settings, const char* name,
                        std::string_view value) {
    if (settings && settings->size() == 1)
      meanings[ascii_lower(settings->begin()->first + "=" + settings->begin()->second)].emplace(name, value);
  };
  for (const PpdPaper& paper : ppd.papers)
    note(PpdSettings{{"PageSize", paper.name}}, "media", paper.media.name);
  for (const auto& [name, values] :
       {std::pair("media-source", trays_of(ppd)), std::pair("media-type", media_types_of(ppd)),
        std::pair("output-bin", bins_of(ppd))}) {
    for (const PpdKeyword& value : values) note(value.settings, name, value.keyword);
  }
  for (const Sides sides : {Sides::one_sided, Sides::long_edge, Sides::short_edge})
    note(sides_settings(ppd, sides), "sides", keyword(sides));
  for (const auto& [option, gray] : color_settings(ppd, ColorMode::monochrome).value_or(PpdSettings{})) {
    for (const PpdChoice& choice : ppd.find({option})->choices) {
      const PpdSettings chosen{{option, choice.name}};
      note(chosen, "print-color-mode", keyword(color_asked(ppd, chosen)));
    }
  }
  for (const auto& [finishing, ways] : finishings_of(ppd, Media{})) {
    for (const PpdSettings& way : ways) note(way, "finishings", finishing_name(finishing));
  }
  return meanings;
}

}  // namespace quire
