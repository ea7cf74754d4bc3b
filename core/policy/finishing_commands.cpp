#include "core/policy/finishing_commands.hpp"

namespace quire {
namespace {

/// HP documents the PROCESSING variables for its later finishers. A printer ignores those that it lacks.
std::vector<std::string> hp_processing(std::string older, const std::string& type, const std::string& option) {
  return {std::move(older), "PROCESSINGACTION=APPEND", "PROCESSINGTYPE=\"" + type + "\"",
          "PROCESSINGOPTION=\"" + option + "\"", "PROCESSINGBOUNDARY=MOPY"};
}

}  // namespace

std::vector<std::string> postscript_finishing(Finishing finishing) {
  // In these parameters 3 means "after each set" and 4 "after each sheet". /Booklet is not used, because
  // Canon's and Ricoh's printers take it as an order to impose.
  const std::string name = finishing_name(finishing);
  if (name == "staple" || name == "staple-top-left") return {"/Staple 3"};
  if (name == "punch") return {"/Punch 4"};
  if (name == "fold" || name == "fold-half") return {"/Fold 3"};
  if (name == "saddle-stitch" || name == "booklet-maker") return {"/Fold 3", "/Staple 3"};
  if (name == "jog-offset") return {"/Jog 3"};
  return {};
}

std::vector<std::string> pjl_finishing(Finishing finishing) {
  const std::string name = finishing_name(finishing);
  if (name == "staple" || name == "staple-top-left")
    return hp_processing("FINISH=STAPLE", "STAPLING", "ONE_STAPLE");
  if (name == "punch") return hp_processing("PUNCH=ON", "PUNCH", "2HOLE");
  return {};
}

bool can_ask_for(Finishing finishing, Language language, bool pjl) {
  if (language == Language::postscript && !postscript_finishing(finishing).empty()) return true;
  const bool wrapped = language == Language::pcl_xl || (pjl && !is_raster(language));
  return wrapped && !pjl_finishing(finishing).empty();
}

}  // namespace quire
