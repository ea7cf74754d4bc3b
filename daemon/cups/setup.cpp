#include "daemon/cups/setup.hpp"

#include <cups/cups.h>
#include <fcntl.h>
#include <fmt/core.h>

#include <array>

#include "conf/settings/settings.hpp"
#include "core/base/failure.hpp"
#include "daemon/cups/job_options.hpp"
#include "daemon/cups/rendering.hpp"

namespace quire {
namespace {

std::string queue_uri(const std::string& name) {
  std::array<char, HTTP_MAX_URI> uri{};
  httpAssembleURIf(HTTP_URI_CODING_ALL, uri.data(), uri.size(), "ipp", nullptr, "localhost", 0,
                   "/printers/%s", name.c_str());
  return uri.data();
}

ipp_t* request_about(const std::string& name, ipp_op_t operation) {
  ipp_t* request = ippNewRequest(operation);
  ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_URI, "printer-uri", nullptr, queue_uri(name).c_str());
  ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", nullptr, cupsUser());
  return request;
}

void check_reply(ipp_t* reply, const std::string& action) {
  ippDelete(reply);
  if (cupsLastError() > IPP_STATUS_OK_CONFLICTING)
    throw Failure(fmt::format("Cannot {}: {}", action, cupsLastErrorString()));
}

std::string fetch_ppd(const std::string& name) {
  const Descriptor file = make_scratch_file();
  check_reply(
      cupsDoIORequest(CUPS_HTTP_DEFAULT, request_about(name, IPP_OP_CUPS_GET_PPD), "/", -1, file.get()),
      fmt::format("get the PPD of the CUPS queue \"{}\"", name));
  std::string text(std::min<std::uint64_t>(file_size(file.get()), largest_ppd), '\0');
  read_at(file.get(), 0, text);
  if (text.empty())
    throw Failure(fmt::format("The CUPS queue \"{}\" has no PPD of its own. Give it a driver first.", name));
  return text;
}

void store_ppd(const std::string& name, const std::filesystem::path& ppd) {
  check_reply(cupsDoFileRequest(CUPS_HTTP_DEFAULT, request_about(name, IPP_OP_CUPS_ADD_MODIFY_PRINTER),
                                "/admin/", ppd.c_str()),
              fmt::format("change the CUPS queue \"{}\"", name));
}

}  // namespace

void attach_cups_queue(const std::string& name, Attachment attachment) {
  attachment.settings = std::filesystem::absolute(attachment.settings).lexically_normal();
  const Settings settings = load_settings(attachment.settings);
  if (attachment.queue.empty())
    attachment.queue = settings.find_queue(name) != nullptr ? name : settings.server.default_queue;
  const Queue& queue = settings.queue(attachment.queue);
  if (queue.merge) throw Failure("A queue with a merge template cannot be attached.");
  const std::string original = detached_ppd(fetch_ppd(name));

  // A trial job shows that the settings and the driver work together, and which format they produce.
  QueueRendering trial;
  const std::filesystem::path file = trial.save_ppd(original);
  trial.run(attachment, {}, {}, trial.save_document("Quire\n"));
  JobAttributes presets;
  if (queue.printer.default_media) presets["media"] = trial.media;
  if (queue.sides || queue.layout.imposition != Imposition::none) presets["sides"] = trial.sides;
  const std::string preset = with_defaults(original, mark_ppd(file, presets).choices);
  store_ppd(name,
            trial.save_ppd(attached_ppd(preset, attachment, std::filesystem::read_symlink("/proc/self/exe"),
                                        trial.content_type)));

  fmt::print("The CUPS queue \"{}\" now prints as [queue.{}] of {}.\n", name, queue.name,
             attachment.settings);
  using std::filesystem::perms;
  if ((std::filesystem::status(attachment.settings).permissions() & perms::others_read) == perms::none)
    fmt::print(stderr, "quire-cups: warning: Jobs will fail unless cupsd's user, lp, can read that file.\n");
}

void detach_cups_queue(const std::string& name) {
  const std::string ppd = fetch_ppd(name);
  if (!attachment_in(ppd)) throw Failure(fmt::format("The CUPS queue \"{}\" is not attached.", name));
  QueueRendering place;
  store_ppd(name, place.save_ppd(detached_ppd(ppd)));
  fmt::print("The CUPS queue \"{}\" has its own filters again.\n", name);
}

}  // namespace quire
