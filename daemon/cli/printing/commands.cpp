#include "daemon/cli/commands.hpp"

#include <CLI/CLI.hpp>

#include "core/system/installed.hpp"
#include "daemon/cli/printing/probe.hpp"
#include "daemon/cli/printing/render.hpp"

namespace quire {
namespace {

void add_render(CLI::App& app) {
  auto request = std::make_shared<RenderRequest>();
  CLI::App& command = *app.add_subcommand("render", "Write what a queue would send to its printer");
  command.add_option("-c,--config", request->settings, "The settings file, if not the installed one")
      ->type_name("FILE");
  request->settings = installed_settings();
  command.add_option("-q,--queue", request->queue, "The queue, if not the default one")->type_name("QUEUE");
  command.add_option("-U,--user", request->user, "The user's name, if not your login name")
      ->type_name("USER");
  command.add_option("-t,--title", request->title, "The title, if not the file's name")->type_name("TITLE");
  command.add_option("-o,--option", request->options, "An IPP job attribute, such as copies=2")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  command.add_option("--job", request->job, "The job's number, if not 1")->type_name("ID");
  command.add_option("--host", request->host, "The client's address, if not localhost")->type_name("HOST");
  command.add_option("-g,--group", request->groups, "A group of the user's, for rules; may be repeated")
      ->allow_extra_args(false);
  command.add_option("--ppd", request->ppd, "A vendor's PPD, in place of the queue's own")->type_name("FILE");
  command.add_option("INPUT", request->inputs, "The job's documents, or - for standard input")
      ->type_name("")
      ->required();
  command.add_option("--output", request->output, "The file to write, or - for standard output")
      ->type_name("FILE")
      ->required();
  command.add_flag("--json", request->json, "Print the counts, and what the printer would be told");
  command.callback([request] { render_command(*request); });
}

void add_probe(CLI::App& app) {
  auto request = std::make_shared<ProbeRequest>();
  CLI::App& command = *app.add_subcommand("probe", "Show what a printer can do, and a queue section for it");
  command.add_option("URI", request->uri, "An ipp://, ipps://, socket:// or lpd:// address")
      ->type_name("")
      ->required();
  command.add_option("-q,--queue", request->queue, "The name for the queue")->type_name("QUEUE");
  command.add_option("-c,--config", request->settings, "The settings file that your quirks.toml is beside")
      ->type_name("FILE")
      ->check(CLI::Validator(CLI::ExistingFile).description(""));
  request->settings = installed_settings();
  command.add_option("--save", request->save, "Keep the printer's answer, without names and addresses")
      ->type_name("FILE");
  command.add_flag("--json", request->json, "Print JSON");
  command.callback([request] { probe_command(*request); });
}

}  // namespace

void add_printing_commands(CLI::App& app) {
  add_render(app);
  add_probe(app);
}

}  // namespace quire
