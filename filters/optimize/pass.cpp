#include "filters/optimize/pass.hpp"

#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <nlohmann/json.hpp>

#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "core/ticket/report.hpp"
#include "filters/io/escape.hpp"
#include "filters/optimize/document/optimize_file.hpp"
#include "filters/optimize/find_pdf.hpp"
#include "filters/optimize/printer_counts.hpp"

namespace quire {
namespace {

using Json = nlohmann::ordered_json;

/// Figures, with "kept_because" if `result` is not to be used.
Json try_to_optimize(int input, PdfExtent pdf, int result, const AttributeCosts& costs) {
  try {
    Descriptor bare;
    if (pdf.end - pdf.start != file_size(input)) {
      bare = make_scratch_file();
      copy_range(input, pdf.start, pdf.end - pdf.start, bare.get());
    }
    const Optimized done = optimize_file(bare ? bare.get() : input, result, costs);
    Json figures{{"pages", done.pages},
                 {"streams", done.content.streams},
                 {"streams_rewritten", done.content.rewritten},
                 {"streams_not_understood", done.content.not_understood},
                 {"duplicate_objects", done.shared_objects},
                 {"before", counts_as_json(done.content.before)},
                 {"after", counts_as_json(done.content.after)}};
    if (!done.kept_because.empty()) {
      figures["kept_because"] = done.kept_because;
    } else if (!CleanRange::search(result, 0, file_size(result))) {
      // Compressing a stream anew can bring back an escape that its first coding hid.
      figures["kept_because"] = "the result would hold a printer's command to end the job";
      figures["after"] = figures["before"];
      figures["streams_rewritten"] = figures["duplicate_objects"] = 0;
    }
    return figures;
  } catch (const std::bad_alloc&) {
    return {{"kept_because", "it needs more memory than the limit allows"}};
  } catch (const std::exception& error) {
    return {{"kept_because", clean_text(error.what(), 300)}};
  }
}

/// Never returns, since the parent's handlers would report an error of the child's as the job's.
[[noreturn]] void be_the_child(int input, PdfExtent pdf, int result, int answer, const Ticket& ticket) {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  ::alarm(static_cast<unsigned>(ticket.limits.page_time.count()));
  try {
    const AttributeCosts costs = cost_table(ticket.output.language, ticket.switch_costs);
    write_all(answer, try_to_optimize(input, pdf, result, costs).dump());
  } catch (const std::exception&) {
    ::_exit(1);
  }
  ::_exit(0);
}

/// In a child, so that no crash, endless loop or limit on a resource can cost the job.
Json try_in_child(int input, PdfExtent pdf, int result, const Ticket& ticket) {
  const Descriptor answer = make_scratch_file();
  const pid_t child = ::fork();
  if (child == 0) be_the_child(input, pdf, result, answer.get(), ticket);
  int status = 0;
  rusage usage{};
  if (child < 0 || ::wait4(child, &status, 0, &usage) != child || status != 0) {
    const bool late = WIFSIGNALED(status) && (WTERMSIG(status) == SIGALRM || WTERMSIG(status) == SIGXCPU);
    return {
        {"kept_because", late ? "it takes longer than the time limit allows" : "the optimiser failed on it"}};
  }
  std::string text(file_size(answer.get()), '\0');
  read_at(answer.get(), 0, text);
  Json figures = Json::parse(text);
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec * 1'000'000 + time.tv_usec) / 1e6;
  };
  figures["processor_seconds"] = seconds(usage.ru_utime) + seconds(usage.ru_stime);
  figures["peak_memory_bytes"] = usage.ru_maxrss * 1024;
  return figures;
}

}  // namespace

void optimize_or_copy(int input, int output, const Ticket& ticket) {
  const auto started = std::chrono::steady_clock::now();
  const std::uint64_t size = file_size(input);
  const auto pdf = find_pdf(input);
  const Descriptor result = make_scratch_file();
  Json figures =
      pdf ? try_in_child(input, *pdf, result.get(), ticket) : Json{{"kept_because", "it is not a PDF"}};
  std::uint64_t written = size;
  if (figures.contains("kept_because")) {
    copy_range(input, 0, size, output);
  } else {
    copy_range(input, 0, pdf->start, output);
    copy_range(result.get(), 0, file_size(result.get()), output);
    copy_range(input, pdf->end, size - pdf->end, output);
    written = size - (pdf->end - pdf->start) + file_size(result.get());
  }
  if (pdf && !figures.contains("pages"))
    report_warning("The document was not optimised: " + figures["kept_because"].get<std::string>() + ".");
  figures["is_pdf"] = pdf.has_value();
  figures["before"]["bytes"] = size;
  figures["after"]["bytes"] = written;
  figures["seconds"] = std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  write_all(STDERR_FILENO, fmt::format("DEBUG: quire-optimize {}\n", figures.dump()));
}

}  // namespace quire
