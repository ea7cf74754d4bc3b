#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "conf/settings/printer_overrides.hpp"

namespace quire {

/// A correction to what the printers of one model say about themselves.
struct Quirk {
  /// A pattern for the whole of "printer-make-and-model", with `*` and `?`.
  std::string model;
  std::string reason;
  PrinterOverrides printer;
};

/// Reads the `[[quirk]]` tables of one file.
std::vector<Quirk> read_quirks(const Section& file);

/// Loads the quirks that come with Quire, and then those in any quirks.toml beside the settings file. Later
/// ones win. Throws a Failure that names the file and the line of a mistake.
std::vector<Quirk> load_quirks(const std::filesystem::path& settings_file);

/// Returns the quirks whose pattern matches the model, in their order.
std::vector<Quirk> quirks_for(std::vector<Quirk> quirks, const std::string& make_and_model);

}  // namespace quire
