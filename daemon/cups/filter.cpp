#include "daemon/cups/filter.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>

#include "core/base/text.hpp"
#include "core/ticket/report.hpp"
#include "daemon/cups/job_options.hpp"
#include "daemon/cups/rendering.hpp"

namespace quire {
namespace {

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// Returns whether the backend is ipp, which sends the job's original "sides" to the printer even if the
/// filters have changed it.
bool backend_sends_sides() {
  const std::string uri = variable("DEVICE_URI");
  return uri.starts_with("ipp") || uri.starts_with("http") || matches_pattern("dnssd:*._ipp*", uri) ||
         uri.starts_with("implicitclass:");
}

}  // namespace

void filter_cups_job(const std::vector<std::string>& arguments) {
  const std::string ppd = read_file(variable("PPD"), largest_ppd);
  const auto attachment = attachment_in(ppd);
  if (!attachment) throw Failure("This queue has not been set up with `quire-cups attach`.");
  JobAttributes options = parse_attributes(arguments.at(4));

  QueueRendering rendering;
  const std::string original = detached_ppd(ppd);
  const MarkedPpd marked = mark_ppd(rendering.save_ppd(original), options);
  // The job's choices among the vendor's own options reach the driver as the defaults in a copy of the PPD.
  rendering.save_ppd(with_defaults(original, marked.choices));
  JobAttributes attributes = layout_options(options);
  attributes.insert(marked.attributes.begin(), marked.attributes.end());
  attributes["copies"] = arguments.at(3);

  const auto or_else = [](const std::string& text, const char* other) { return text.empty() ? other : text; };
  std::vector<std::string> more{"--job=" + arguments.at(0), "--user=" + or_else(arguments.at(1), "anonymous"),
                                "--title=" + or_else(arguments.at(2), "Untitled"),
                                "--host=" + or_else(options["job-originating-host-name"], "localhost")};
  // cupsd sends its own job sheets through the filter like any other file, but they must not be imposed as
  // booklets.
  if (variable("CONTENT_TYPE").ends_with("-banner")) attributes["imposition-template"] = "none";
  rendering.run(*attachment, attributes, more, arguments.size() > 5 ? arguments[5] : "-");

  if (rendering.sides != attributes["sides"] && backend_sends_sides()) {
    throw Failure(fmt::format("This queue needs sides={}, but the job asks for {}.", rendering.sides,
                              attributes["sides"]));
  }
  for (const auto& warning : rendering.warnings) report_warning(warning);
  const Descriptor output = Descriptor::open(rendering.output(), O_RDONLY);
  copy_range(output.get(), 0, file_size(output.get()), STDOUT_FILENO);
  fmt::print(stderr, "PAGE: total {}\n", rendering.impressions);
}

}  // namespace quire
