#include "daemon/cli/setup/first_settings.hpp"

#include <fmt/core.h>
#include <algorithm>

#include "core/base/text.hpp"
#include "core/language/catalogue.hpp"
#include "daemon/import/conf_text.hpp"

namespace quire {
namespace {

std::string server_section(const SetupChoices& choices) {
  return fmt::format(
      R"(# Quire's settings. `man quire.toml` describes every key.
# After a change, `systemctl reload quire` checks this file and applies it.

[server]
# "127.0.0.1:8631" serves only this machine, and "*:8631" serves the office's networks.
# A change of this line needs `systemctl restart quire`.
listen = [{}]
# With true, computers and phones find the queues by themselves.
dnssd = {}
# The jobs, the accounts, the audit log and the keys are kept here.
state_dir = {}
# The language of banners and job messages: {}.
language = {}
# These users manage every job in the console. `quire user add NAME` makes an account.
admins = {}

# A mark that is printed at the foot of every page of the queues that name it under "overlays".
# Its text may also use {{title}} {{job}} {{queue}} {{host}} {{page}} {{pages}} and {{trace}}.
[overlay.footer]
text = "{{user}}  {{date}} {{time}}"
position = "bottom"
)",
      toml_string(choices.for_office ? "*:8631" : "127.0.0.1:8631"), choices.for_office,
      toml_string(choices.state_dir.string()), join(known_languages(), ", "), toml_string(choices.language),
      toml_list(choices.admin.empty() ? std::vector<std::string>() : std::vector{choices.admin}));
}

std::string printer_keys(const SetupPrinter& printer) {
  std::string keys = printer.location.empty() ? "" : "location = " + toml_string(printer.location) + "\n";
  keys += "device = " + toml_string(printer.uri) + "\n";
  if (printer.needs_format) keys += "format = \"postscript\"\n";
  return keys + "media = " + toml_string(printer.media) + "\noverlays = [\"footer\"]\n";
}

}  // namespace

std::string first_settings(const SetupChoices& choices) {
  const auto& printers = choices.printers;
  std::string text = server_section(choices);
  for (const SetupPrinter& printer : printers) {
    text += "\n" + toml_comment(fmt::format(
                       "This queue is at ipp://HOST:8631/ipp/print/{}.{}", printer.queue,
                       &printer == &printers.front() ? " The first queue is the default one." : ""));
    for (const auto& note : printer.notes) text += toml_comment(note);
    // The printer goes on announcing its own name, and users have to tell the two apart.
    text += fmt::format("[queue.{}]\ndescription = {}\n{}", printer.queue,
                        toml_string(printer.description + " (Quire)"), printer_keys(printer));
    text +=
        "# For a sheet with the user's name before each job, remove the # from the next line.\n# "
        "start_banner = \"standard\"\n";
  }
  auto folding =
      std::find_if(printers.begin(), printers.end(), [](const SetupPrinter& each) { return each.two_sided; });
  if (folding == printers.end()) folding = printers.begin();
  text += "\n" + toml_comment(
                     "Most print dialogs cannot make booklets, so that is a queue of its own. It puts two "
                     "pages on each side, in the order for folding.");
  if (!folding->two_sided)
    text += toml_comment(
        "This printer prints on one side, so each job waits halfway for somebody to turn the pile.");
  return text + fmt::format("[queue.{}]\ndescription = {}\n{}imposition = \"saddle-stitch\"\n", booklet_queue,
                            toml_string(Catalogue::of(choices.language).translate("Booklet")),
                            printer_keys(*folding));
}

}  // namespace quire
