#pragma once

#include <array>
#include "daemon/chain/child.hpp"
#include "daemon/delivery/backend_report.hpp"
#include "daemon/delivery/printer_link.hpp"

namespace quire {

/// A printer job that goes through one of CUPS's backends, such as lpd, usb or smb. The backend is always
/// given a whole file, so it cannot take a part of a job for the whole.
class BackendLink final : public PrinterLink {
 public:
  explicit BackendLink(const LinkContext& context);

  int open() override;
  void send_file(const std::filesystem::path& file, const std::vector<PaperRun>& papers) override;
  void finish(const Counts& total) override;
  void withdraw() override;

 private:
  void read(std::string_view line);

  BackendReport report_;
  std::array<Descriptor, 2> side_channel_;
  std::optional<Child> child_;
};

/// Says what has to be installed if the device needs a backend that is missing. Otherwise it is empty.
std::string missing_backend(const Device& device);

/// The URI that the device's backend is given, with Quire's defaults before the administrator's options.
std::string backend_uri(const Device& device);

}  // namespace quire
