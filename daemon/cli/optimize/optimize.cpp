#include "daemon/cli/optimize/optimize.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/base/text.hpp"
#include "daemon/chain/command.hpp"
#include "daemon/cli/progress/progress_line.hpp"

namespace quire {
namespace {

using Json = nlohmann::ordered_json;
using Path = std::filesystem::path;

constexpr std::string_view figures_prefix = "DEBUG: quire-optimize ";
constexpr std::string_view pages_prefix = "DEBUG: optimized-pages ";

Ticket ticket_for_language(Language language) {
  Ticket ticket;
  ticket.optimize = true;
  ticket.output.language = language;
  ticket.output.media = common_media().front();
  return ticket;
}

/// Runs filters with their output in a scratch folder, so that a failed or interrupted command leaves no file
/// behind.
struct ScratchRunner {
  ScratchFolder folder;
  ChainControl* control = nullptr;

  ChainResult run(const FilterJob& job, const Path& output) const {
    return run_filter(job, Descriptor::open(output, O_WRONLY | O_CREAT | O_TRUNC).get(), *control);
  }

  /// Converts `pdf` to a printer's language, and returns the counts for the converted document.
  [[nodiscard]] Json convert_and_count(const Path& pdf, Language language) const {
    const Ticket ticket = ticket_for_language(language);
    const Path converted = folder.path() / "converted";
    const Path counts = folder.path() / "counts";
    ChainResult result = run({.filter = "quire-ghostscript", .job = {ticket, {pdf}}}, converted);
    if (!result.problem)
      result = run({.filter = "quire-optimize", .job = {ticket, {converted}}, .options = "count"}, counts);
    if (result.problem) return {{"error", result.problem->message}};
    return Json::parse(read_file(counts, 4096));
  }
};

Json summary_of(Json figures, const Json& other_languages) {
  Json summary{{"optimized", !figures.contains("kept_because")}};
  figures.erase("is_pdf");
  summary.update(figures);
  summary["languages"] = {{"pdf", {{"before", figures["before"]}, {"after", figures["after"]}}}};
  summary["languages"].update(other_languages);
  return summary;
}

}  // namespace

void optimize_command(const OptimizeRequest& request) {
  if (request.json && request.output == "-")
    throw Failure("--json and --output - cannot share standard output.");
  const InputFile input(request.input);
  Ticket ticket = ticket_for_language(*from_keyword<Language>(request.format));
  ticket.switch_costs.measure = *from_keyword<CostMeasure>(request.measure);
  // No printer is waiting for this work, so a page may take much longer than in a job.
  ticket.limits.page_time = std::chrono::minutes(30);

  Json figures = Json::object();
  Json languages = Json::object();
  const auto take_line = [&](ProgressLine& progress, std::string_view line) {
    if (const auto words = split(line, ' '); line.starts_with(pages_prefix) && words.size() == 4)
      progress.show(parse_integer(words[2]).value_or(0), parse_integer(words[3]).value_or(0), "pages");
    if (line.starts_with(figures_prefix)) figures = Json::parse(line.substr(figures_prefix.size()));
  };
  run_into(request.output, [&](int output, ChainControl& control) {
    ProgressLine progress;
    progress.show("Reading the document");
    const ScratchRunner runner{ScratchFolder(), &control};
    const Path optimized = runner.folder.path() / "optimized.pdf";
    ChainResult result = runner.run({.filter = "quire-optimize",
                                     .job = {ticket, {input.path()}},
                                     .line = [&](std::string_view line) { take_line(progress, line); }},
                                    optimized);
    if (result.problem) return result;
    if (!figures.value("is_pdf", false)) throw Failure(fmt::format("{} is not a PDF.", request.input));
    for (const Language language : {Language::postscript, Language::pcl_xl}) {
      if (!request.json || request.pdf_only || !figures.contains("pages")) break;
      progress.show(fmt::format("Counting the commands in {}", keyword(language)));
      const Json before = runner.convert_and_count(input.path(), language);
      languages[std::string(keyword(language))] = {
          {"before", before},
          {"after",
           figures.contains("kept_because") ? before : runner.convert_and_count(optimized, language)}};
    }
    if (control.order() != ChainControl::Order::go_on)
      throw Failure::of_cancel(reason::canceled, "Interrupted.");
    copy_all(Descriptor::open(optimized, O_RDONLY).get(), output);
    return result;
  });
  if (request.json)
    fmt::print("{}\n", summary_of(figures, languages).dump(2, ' ', false, Json::error_handler_t::replace));
}

}  // namespace quire
