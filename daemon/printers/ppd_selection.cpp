#include "daemon/printers/ppd_selection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/base/text.hpp"
#include "daemon/printers/ppd_words.hpp"

namespace quire {
namespace {

constexpr std::size_t most_conflicts = 32;

PpdSettings overlaid(PpdSettings over, const PpdSettings& under) {
  over.insert(under.begin(), under.end());
  return over;
}

std::string constraint_text(const PpdConstraint& constraint, const PpdSettings& state) {
  std::vector<std::string> terms;
  for (const auto& term : constraint) terms.push_back(term.first + "=" + state.at(term.first));
  return clean_text(join(terms, " with "));
}

}  // namespace

PpdSelection::PpdSelection(const Ppd& ppd) : ppd_(ppd) {
  for (const PpdOption& option : ppd.options) {
    defaults_[option.name] = option.preset;
    if (option.installable) accessories_[option.name] = option.preset;
  }
}

std::vector<const PpdConstraint*> PpdSelection::broken(const PpdSettings& state,
                                                       const PpdSettings& changed) const {
  const auto is_changed = [&](const auto& term) { return changed.contains(term.first); };
  const auto holds = [&](const auto& term) {
    const auto found = state.find(term.first);
    if (found == state.end()) return false;
    return term.second.empty() ? !switches_off({found->second}) && !leaves_to_printer({found->second})
                               : term.second == found->second;
  };
  std::vector<const PpdConstraint*> found;
  for (const PpdConstraint& each : ppd_.constraints) {
    if (std::any_of(each.begin(), each.end(), is_changed) && std::all_of(each.begin(), each.end(), holds))
      found.push_back(&each);
  }
  return found;
}

bool PpdSelection::forbids(const PpdSettings& settings) const {
  const auto is_taken = [&](const auto& setting) {
    const auto found = chosen_.find(setting.first);
    return found != chosen_.end() && found->second != setting.second;
  };
  return std::any_of(settings.begin(), settings.end(), is_taken) ||
         !broken(overlaid(settings, chosen_), settings).empty();
}

bool PpdSelection::needs_accessory(const PpdSettings& settings) const {
  return !broken(overlaid(settings, accessories_), settings).empty();
}

void PpdSelection::choose(const PpdSettings& settings) {
  chosen_ = overlaid(settings, chosen_);
}

void PpdSelection::forbid_imposing() {
  for (const PpdOption& option : ppd_.options) {
    const auto imposing = [&](const PpdChoice& choice) { return imposes(option, choice); };
    const auto may_stand = [&](const PpdChoice& choice) {
      return imposing(choice) || switches_off(choice) || leaves_to_printer(choice);
    };
    const PpdChoice* off = first_choice(option, switches_off);
    if (off == nullptr || first_choice(option, imposing) == nullptr) continue;
    // An option with other uses, such as Sharp's for both duplex and pamphlets, stays free for those.
    const auto imposes_by_default = [&](const PpdChoice& each) {
      return each.name == option.preset && imposing(each);
    };
    if (std::all_of(option.choices.begin(), option.choices.end(), may_stand) ||
        first_choice(option, imposes_by_default) != nullptr)
      chosen_.emplace(option.name, off->name);
  }
}

bool PpdSelection::give_way(const PpdOption& option, const PpdSettings& others) {
  PpdSettings state = others;
  const auto fits = [&](const PpdChoice& choice) {
    state[option.name] = choice.name;
    return !imposes(option, choice) && broken(state, {{option.name, choice.name}}).empty();
  };
  const PpdChoice* found = first_choice(option, [&](const PpdChoice& choice) {
    return (switches_off(choice) || leaves_to_printer(choice) || choice.name.starts_with("Auto")) &&
           fits(choice);
  });
  if (found == nullptr) found = first_choice(option, fits);
  if (found != nullptr) chosen_[option.name] = found->name;
  return found != nullptr;
}

std::vector<std::string> PpdSelection::settle() {
  std::vector<std::string> warnings;
  std::vector<const PpdConstraint*> seen;
  bool lacks_accessory = false;
  while (seen.size() < most_conflicts) {
    // Defaults that conflict only with one another are the vendor's affair.
    PpdSettings changed = chosen_;
    std::erase_if(changed, [&](const auto& each) { return defaults_[each.first] == each.second; });
    const PpdSettings state = overlaid(chosen_, defaults_);
    auto conflicts = broken(state, changed);
    std::erase_if(conflicts, [&](auto* each) { return std::count(seen.begin(), seen.end(), each) > 0; });
    if (conflicts.empty()) break;
    // Accessories come first, since the bin that a finishing needs may belong to one.
    std::stable_partition(conflicts.begin(), conflicts.end(), [&](const PpdConstraint* each) {
      return std::any_of(each->begin(), each->end(),
                         [&](auto& term) { return accessories_.contains(term.first); });
    });
    const PpdConstraint& conflict = *seen.emplace_back(conflicts.front());
    const auto yield = [&](bool installable, const PpdSettings& others) -> const PpdOption* {
      for (const auto& term : conflict) {
        const PpdOption* option = ppd_.find({term.first});
        if (option != nullptr && option->installable == installable && !chosen_.contains(option->name) &&
            give_way(*option, others))
          return option;
      }
      return nullptr;
    };
    if (yield(false, state) != nullptr) continue;
    // An accessory may need another, and a bin may need an accessory. The next round finds that.
    const PpdOption* accessory = yield(true, chosen_);
    PpdSettings job_options = state;
    std::erase_if(job_options, [&](const auto& each) { return accessories_.contains(each.first); });
    if (accessory == nullptr && yield(false, job_options) != nullptr) continue;
    // What follows from a missing accessory needs no sentence of its own.
    if (std::exchange(lacks_accessory, lacks_accessory || accessory != nullptr) && accessory == nullptr)
      continue;
    warnings.push_back(
        accessory == nullptr
            ? fmt::format("The PPD does not allow {}, so the printer may ignore one of them.",
                          constraint_text(conflict, state))
            : fmt::format("The PPD does not allow {}, but the job was sent as asked. If the printer has that "
                          "accessory, change *Default{} in the PPD.",
                          constraint_text(conflict, state), clean_text(accessory->name)));
  }
  return warnings;
}

std::string PpdSelection::options() const {
  std::vector<std::string> options;
  for (const auto& [name, choice] : chosen_) {
    // pdftopdf has an option of its own by this name, and complains of a vendor's choices.
    if (name == "Booklet" && defaults_.at(name) == choice) continue;
    options.push_back(fmt::format("{}={}", name, choice));
  }
  return join(options, " ");
}

}  // namespace quire
