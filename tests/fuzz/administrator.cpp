// These targets fuzz what an administrator writes or installs.

#include <cmath>

#include "conf/settings/settings.hpp"
#include "conf/settings/template_file.hpp"
#include "core/base/text.hpp"
#include "daemon/cups/attachment.hpp"
#include "daemon/cups/job_options.hpp"
#include "daemon/import/import_cups.hpp"
#include "daemon/printers/driver.hpp"
#include "daemon/printers/uri.hpp"
#include "scheduler/request/offer.hpp"
#include "scheduler/request/resolve.hpp"
#include "tests/fuzz/harness.hpp"

namespace quire {
namespace {

void fuzz_settings(std::string_view bytes) {
  const Settings settings = parse_settings(bytes, "/nonexistent/quire.toml");
  for (const Queue& queue : settings.queues) resolve_ticket(queue, queue_printer(queue), {}, {});
}

void fuzz_template(std::string_view bytes) {
  const MergeTemplate merge = load_template(input_file("template.toml", bytes));
  require(std::isfinite(merge.size.width + merge.size.height));
  for (const Frame& frame : merge.frames) {
    require(std::isfinite(frame.box.right() + frame.box.centre().y + frame.default_cost + frame.opacity) &&
            frame.least_size <= frame.style.size);
  }
}

/// Any device URI that the settings accept must also be accepted by the code that contacts the printer.
void fuzz_device(std::string_view bytes) {
  const std::string uri(bytes);
  if (const auto parts = parse_device_uri(uri)) require(parse_device_uri(parts->text).has_value());
  if (uri.find_first_of("'\r\n") != std::string::npos) return;
  const Device device =
      parse_settings("[queue.q]\ndevice = '" + uri + "'", "/nonexistent/quire.toml").queues[0].device;
  if (device.transport == Transport::dir) return;
  require(!refuses([&] { std::ignore = parse_printer_uri(device.uri).shown(); }));
}

/// The first line is a CUPS job's options, and the rest is the queue's PPD.
void fuzz_ppd(std::string_view bytes) {
  const std::string_view options = bytes.substr(0, bytes.find('\n'));
  const std::string plain = detached_ppd(bytes.substr(std::min(options.size() + 1, bytes.size())));
  attachment_in(bytes);
  const auto found = attachment_in(attached_ppd(plain, {"/quire.toml", "office"}, "filter", "image/urf"));
  require(found && found->settings == "/quire.toml" && found->queue == "office");

  const MarkedPpd marked = mark_ppd(input_file("printer.ppd", plain), parse_attributes(options));
  Queue queue = plain_queue();
  queue.ppd = input_file("printer.ppd", with_defaults(plain, marked.choices));
  JobAttributes attributes = layout_options(parse_attributes(options));
  attributes.insert(marked.attributes.begin(), marked.attributes.end());
  const Printer printer = printer_from_ppd(queue.ppd);
  queue.finishings = printer.finishings;
  plan_driver(resolve_ticket(queue, queue_printer(queue, printer), {}, attributes).ticket);
}

/// The same text serves as each of cupsd's files.
void fuzz_cups_conf(std::string_view bytes) {
  input_file("classes.conf", bytes);
  input_file("cupsd.conf", bytes);
  require(is_utf8(import_cups(input_file("printers.conf", bytes).parent_path())));
}

}  // namespace

FuzzTargets administrator_targets() {
  return {{"settings", fuzz_settings},
          {"template", fuzz_template},
          {"device", fuzz_device},
          {"ppd", fuzz_ppd},
          {"cups_conf", fuzz_cups_conf}};
}

}  // namespace quire
