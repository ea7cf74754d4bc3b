#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/system/files.hpp"
#include "daemon/cups/attachment.hpp"
#include "scheduler/request/attributes.hpp"

namespace quire {

/// Returns the folder that Quire is installed under. The running program must be in its lib/cups/filter.
std::filesystem::path filter_prefix();

/// One run of `quire render` for a vendor's PPD. That command confines the filters and runs the driver, so a
/// job comes out of cupsd as it would out of quired.
class QueueRendering {
 public:
  /// Saves a PPD's text, and returns the file that `run` will use.
  std::filesystem::path save_ppd(std::string_view text);
  std::filesystem::path save_document(std::string_view text);

  /// Runs the command with `more` as further arguments. The document "-" is standard input. If the command
  /// fails, its message is thrown as a Failure.
  void run(const Attachment& attachment, const JobAttributes& attributes,
           const std::vector<std::string>& more, const std::string& document);

  [[nodiscard]] std::filesystem::path output() const { return folder_.path() / "output"; }

  std::string content_type;
  std::string sides;
  std::string media;
  int impressions = 0;
  std::vector<std::string> warnings;

 private:
  std::filesystem::path save(const std::string& name, std::string_view text);

  ScratchFolder folder_;
};

}  // namespace quire
