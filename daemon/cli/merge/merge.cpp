#include "daemon/cli/merge/merge.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "conf/settings/template_file.hpp"
#include "core/base/encoding.hpp"
#include "core/base/text.hpp"
#include "daemon/chain/command.hpp"
#include "daemon/cli/progress/progress_line.hpp"
#include "scheduler/merge/cost_table.hpp"

namespace quire {
namespace {

constexpr int most_merged_pages = 1000000;

/// What quire-merge reports about its work. filters/merge/alone/merge.hpp describes the lines.
struct MergeNotes {
  int records = 0;
  int pages_each = 1;
  std::int64_t cost = 0;
  std::int64_t input_order_cost = 0;
  std::vector<int> order;
  CostTable costs;

  void read(std::string_view line) {
    if (!line.starts_with("MERGE: ")) return;
    std::istringstream words{std::string(line.substr(7))};
    std::string kind;
    words >> kind;
    if (kind == "plan") words >> records >> pages_each >> cost >> input_order_cost;
    for (int record = 0; kind == "order" && words >> record;) order.push_back(record);
    std::uint64_t key = 0;
    if (std::int64_t taken = 0; kind == "cost" && words >> key >> taken)
      costs.record(CostTable::Key{key}, std::chrono::microseconds(taken));
  }
};

/// Returns the path of the user's own cost table, or an empty path if it cannot be written.
std::filesystem::path users_cost_table() {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return std::filesystem::path(value == nullptr ? "" : value);
  };
  const auto cache =
      variable("XDG_CACHE_HOME").is_absolute() ? variable("XDG_CACHE_HOME") : variable("HOME") / ".cache";
  if (!cache.is_absolute()) return {};
  for (const auto& folder : {cache, cache / "quire"}) mkdir(folder.c_str(), 0700);
  return access((cache / "quire").c_str(), W_OK) == 0 ? cache / "quire/costs.json" : "";
}

/// Chooses the cost table to use, if any, stores its path in `table`, and reads it.
CostTable open_cost_table(const MergeRequest& request, std::filesystem::path& table) {
  if (request.no_cost_table) {
    table.clear();
    return {};
  }
  if (!request.cost_table.empty()) table = std::filesystem::absolute(request.cost_table);
  if (!table.empty()) return CostTable::load(table);
  table = users_cost_table();
  try {
    if (!table.empty()) return CostTable::load(table);
  } catch (const Failure& failure) {
    // The user did not ask for this table, so a problem with it does not stop the merge.
    print_warning(failure.what());
    table.clear();
  }
  return {};
}

Ticket merge_ticket(const MergeRequest& request) {
  const std::string ending = ascii_lower(request.output.extension().string());
  if (request.preview ? ending != ".png" : ending != ".pdf" && ending != ".pwg") {
    throw Failure(request.preview ? "A preview's name must end in .png."
                                  : "The output's name must end in .pdf or .pwg.");
  }
  Ticket ticket;
  ticket.output.language = ending == ".pdf" ? Language::pdf : Language::pwg_raster;
  ticket.output.resolution = request.resolution.value_or(request.preview ? 150 : 600);
  ticket.limits.pages = most_merged_pages;
  ticket.limits.output = 1ULL << 42;
  ticket.limits.processor_time = std::chrono::hours(24);
  MergeTemplate& design = ticket.merge.emplace(load_template(request.design));
  if (!request.images.empty() && !std::filesystem::is_directory(request.images))
    throw Failure("There is no folder " + request.images.string() + ".");
  design.image_folder = request.images.empty() ? std::filesystem::absolute(request.data).parent_path()
                                               : std::filesystem::absolute(request.images);
  if (!request.encoding.empty()) design.encoding = request.encoding;
  if (design.encoding && !is_known_encoding(*design.encoding))
    throw Failure("Unknown encoding \"" + clean_text(*design.encoding) + "\".");
  return ticket;
}

void print_summary(const MergeRequest& request, const MergeTemplate& design, const MergeNotes& notes) {
  const auto first_sheet = [&](std::size_t place) {
    return sheet_of_record(design, place) * notes.pages_each + 1;
  };
  const auto last_sheet = [&](std::size_t place) { return first_sheet(place) + notes.pages_each - 1; };
  if (request.json) {
    auto sheets = nlohmann::ordered_json::array();
    for (std::size_t place = 0; place < notes.order.size(); ++place) {
      sheets.push_back(
          {{"record", notes.order[place]}, {"first", first_sheet(place)}, {"last", last_sheet(place)}});
    }
    const nlohmann::ordered_json summary{
        {"records", notes.records},
        {"pages", notes.order.empty() ? 0 : last_sheet(notes.order.size() - 1)},
        {"order", notes.order},
        {"sheets", sheets},
        {"cost_ms", static_cast<double>(notes.cost) / 1000},
        {"input_order_cost_ms", static_cast<double>(notes.input_order_cost) / 1000}};
    fmt::print("{}\n", summary.dump());
  } else if (request.order != "input" && !request.preview) {
    fmt::print("sheet\trecord\n");
    for (std::size_t place = 0; place < notes.order.size(); ++place)
      fmt::print("{}\t{}\n", first_sheet(place), notes.order[place]);
  }
}

}  // namespace

void merge_command(const MergeRequest& request) {
  const InputFile data(request.data);
  FilterJob work{"quire-merge", {merge_ticket(request), {data.path()}}};
  std::filesystem::path& table = work.job.ticket.merge->cost_table;
  MergeNotes notes{.costs = open_cost_table(request, table)};
  if (std::filesystem::exists(table)) work.readable.push_back(table);
  work.options =
      "order=" + request.order + (request.preview ? fmt::format(" preview={}", *request.preview) : "");
  work.line = [&](std::string_view line) { notes.read(line); };
  run_into(request.output, [&](int output, ChainControl& control) {
    ProgressLine bar;
    const auto progress = [&](const FilterReport& report) {
      bar.show(report.counts.pages,
               static_cast<std::int64_t>(
                   sheet_of_record(*work.job.ticket.merge, std::max(notes.records, 1) - 1) + 1) *
                   notes.pages_each,
               "pages");
    };
    return run_filter(work, output, control, {.progress = progress});
  });
  try {
    if (!table.empty()) notes.costs.save(table);
  } catch (const Failure& failure) {
    print_warning(failure.what());
  }
  print_summary(request, *work.job.ticket.merge, notes);
}

}  // namespace quire
