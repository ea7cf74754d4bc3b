#pragma once

#include <string>
#include <vector>

#include "daemon/printers/ppd.hpp"

namespace quire {

/// The choices that one job makes among a PPD's options, kept within the PPD's constraints.
class PpdSelection {
 public:
  /// The PPD has to outlive this.
  explicit PpdSelection(const Ppd& ppd);

  /// Whether a constraint forbids these together with what has been chosen.
  [[nodiscard]] bool forbids(const PpdSettings& settings) const;
  /// Whether these need an accessory that the PPD's defaults say is not installed.
  [[nodiscard]] bool needs_accessory(const PpdSettings& settings) const;

  void choose(const PpdSettings& settings);
  /// Switches off every option that would make the printer impose a booklet.
  void forbid_imposing();

  /// Changes the defaults that stand in the way of what has been chosen. Returns a sentence for each
  /// accessory that it has to take for installed, and for each conflict that remains.
  std::vector<std::string> settle();

  /// In the form of a filter's fifth argument.
  [[nodiscard]] std::string options() const;

 private:
  /// The constraints that `state` breaks by one of the options in `changed`.
  [[nodiscard]] std::vector<const PpdConstraint*> broken(const PpdSettings& state,
                                                         const PpdSettings& changed) const;
  /// Gives the option a choice that breaks nothing beside `others`, if it has one.
  bool give_way(const PpdOption& option, const PpdSettings& others);

  const Ppd& ppd_;
  PpdSettings defaults_;
  PpdSettings accessories_;
  PpdSettings chosen_;
};

}  // namespace quire
