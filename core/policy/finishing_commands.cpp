#include "core/policy/finishing_commands.hpp"

namespace quire {
namespace {

/// HP documents the PROCESSING variables for its later finishers. A printer ignores those that it lacks.
std::vector<std::string> hp_processing(std::string older, const std::string& type,
                                       const std::string& option) {
  return {std::move(older), "PROCESSINGACTION=APPEND", "PROCESSINGTYPE=\"" + type + "\"",
          "PROCESSINGOPTION=\"" + option + "\"", "PROCESSINGBOUNDARY=MOPY"};
}

}  // namespace

std::optional<std::string> postscript_finishing(Finishing finishing) {
  // In these parameters 2 means "after the job", 3 "after each set" and 4 "after each sheet". Lexmark takes
  // "/Fold 3" for a letter fold, and a set that is finished goes to the printer as a job of its own anyway.
  // Nothing here gives a saddle stitch: each vendor has its own way to place staples on the fold, and
  // Canon's and Ricoh's printers take /Booklet as an order to impose.
  const std::string name = finishing_name(finishing);
  if (name == "staple" || name == "staple-top-left") return "/Staple 3";
  if (name == "punch") return "/Punch 4";
  if (name == "fold" || name == "fold-half") return "/Fold 2";
  if (name == "jog-offset") return "/Jog 3";
  return std::nullopt;
}

std::vector<std::string> pjl_finishing(Finishing finishing) {
  const std::string name = finishing_name(finishing);
  if (name == "staple" || name == "staple-top-left")
    return hp_processing("FINISH=STAPLE", "STAPLING", "ONE_STAPLE");
  if (name == "punch") return hp_processing("PUNCH=ON", "PUNCH", "2HOLE");
  return {};
}

bool can_ask_for(Finishing finishing, Language language, bool pjl) {
  if (language == Language::postscript && postscript_finishing(finishing)) return true;
  const bool wrapped = language == Language::pcl_xl || (pjl && !is_raster(language));
  return wrapped && !pjl_finishing(finishing).empty();
}

}  // namespace quire
