#include "daemon/cli/commands.hpp"

#include <CLI/CLI.hpp>

#include "daemon/cli/optimize/optimize.hpp"

namespace quire {

void add_optimize_command(CLI::App& app) {
  const auto request = std::make_shared<OptimizeRequest>();
  CLI::App* command = app.add_subcommand("optimize", "Rewrite a PDF with fewer commands and the same pixels");
  command->add_option("input", request->input, "The PDF, or - for standard input")->required();
  command->add_option("--output", request->output, "The file to write, or - for standard output")->required();
  command->add_option("--format", request->format, "The printer language whose costs to use")
      ->check(CLI::IsMember({"pdf", "postscript", "pcl-xl"}))
      ->capture_default_str();
  command->add_option("--for", request->measure, "What to save")
      ->check(CLI::IsMember({"bytes", "time"}))
      ->capture_default_str();
  command->add_flag("--json", request->json, "Print commands, font switches and bytes, before and after");
  command->add_flag("--pdf-only", request->pdf_only, "With --json, do not convert to the other languages");
  command->callback([request] { optimize_command(*request); });
}

}  // namespace quire
