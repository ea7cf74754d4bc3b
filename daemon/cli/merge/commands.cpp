#include "daemon/cli/commands.hpp"

#include <CLI/CLI.hpp>

#include "core/policy/merge_template.hpp"
#include "daemon/cli/merge/merge.hpp"

namespace quire {

void add_merge_command(CLI::App& app) {
  const auto request = std::make_shared<MergeRequest>();
  CLI::App& merge = *app.add_subcommand("merge", "Make a page, or several, for each record of a CSV");
  merge.add_option("TEMPLATE", request->design, "The template, a TOML file")->required();
  merge.add_option("DATA", request->data, "The CSV")->required();
  merge.add_option("--output", request->output, "A .pdf or .pwg file, or with --preview a .png")->required();
  merge.add_option("--order", request->order, "The order of the records; input by default")
      ->check(CLI::IsMember(all_keywords<MergeOrder>()));
  merge
      .add_option("--resolution", request->resolution, "Dots per inch: 600 by default, and 150 for a preview")
      ->check(CLI::Range(18, 2400));
  merge.add_option("--preview", request->preview, "Draw only this record, from 1, as PNG");
  merge.add_option("--images", request->images,
                   "The folder of the images that the CSV names; its own by default");
  merge.add_option("--cost-table", request->cost_table,
                   "Keep measured costs in this file, and not in the user's cache");
  merge.add_flag("--no-cost-table", request->no_cost_table, "Neither use nor keep measured costs")
      ->excludes("--cost-table");
  merge.add_option("--encoding", request->encoding,
                   "The code page of a CSV that is not Unicode, such as windows-1250");
  merge.add_flag("--json", request->json, "Print the order and counts as JSON");
  merge.callback([request] { merge_command(*request); });
}

}  // namespace quire
