#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/system/files.hpp"
#include "daemon/cups/attachment.hpp"
#include "scheduler/request/attributes.hpp"

namespace quire {

/// The folder that Quire is installed under, for a program in its lib/cups/filter.
std::filesystem::path filter_prefix();

/// One run of `quire render` for a vendor's PPD. That command confines the filters and runs the driver, so a
/// job comes out of cupsd as it would out of quired.
class QueueRendering {
 public:
  /// Saves a PPD's text, and returns the file that `run` will use.
  std::filesystem::path save_ppd(std::string_view text);
  std::filesystem::path save_document(std::string_view text);

  /// `more` are further arguments, and the document "-" is standard input. Throws the command's Failure.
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
