#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace quire {

/// A printer that is to get a queue.
struct SetupPrinter {
  std::string queue;
  std::string uri;
  std::string description;
  std::string location;
  std::string media;
  bool two_sided = true;
  /// Whether its protocol gives no way to ask which language it takes.
  bool needs_format = false;
  /// What the administrator should know about it, in sentences.
  std::vector<std::string> notes;
};

struct SetupChoices {
  std::vector<SetupPrinter> printers;
  std::filesystem::path state_dir;
  std::string language;
  /// This is empty if there is to be none.
  std::string admin;
  bool for_office = false;
};

inline constexpr std::string_view booklet_queue = "booklet";

/// Returns the text of a commented conf file, with a queue for each printer and one for booklets.
std::string first_settings(const SetupChoices& choices);

}  // namespace quire
