#pragma once

#include <set>
#include "daemon/import/cups_conf.hpp"

namespace quire {

/// The settings for one of cupsd's printers or classes.
struct QueueSection {
  std::string text;
  /// False if it could not be carried over at all. The text is then a comment.
  bool usable = true;
  /// CUPS's named banners that it uses, each of which needs a section.
  std::set<std::string> banners;
};

/// `members` are the names that a class's printers have been given. `folder` is cupsd's, with the PPDs.
QueueSection import_queue(const CupsBlock& block, const std::string& name,
                          const std::vector<std::string>& members, const std::filesystem::path& folder);

}  // namespace quire
