// This filter stands on both sides of a vendor's driver. Before it, it is given the sheets as a file, and
// passes them on. After it, it reads the driver's output, and keeps the document's escapes from the printer.

#include <fcntl.h>
#include <unistd.h>

#include <cstdlib>

#include "core/base/text.hpp"
#include "filters/guard/driver_output.hpp"
#include "filters/guard/trial_run.hpp"

namespace {

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

int main(int argc, char** argv) {
  using namespace quire;
  return run_filter_program({argv, argv + argc}, [](const FilterCall& job) {
    if (!job.files.empty()) {
      note_sheets(job.files.front());
      const Descriptor sheets = Descriptor::open(job.files.front(), O_RDONLY);
      copy_range(sheets.get(), 0, file_size(sheets.get()), STDOUT_FILENO);
      return;
    }
    std::vector<std::filesystem::path> driver;
    for (const auto& program : split(variable("QUIRE_DRIVER"), '\n')) driver.emplace_back(program);
    guard_driver_output(STDIN_FILENO, STDOUT_FILENO,
                        {.postscript = variable("QUIRE_DRIVER_GIVES").ends_with("postscript"),
                         .page_by_page = variable("FINAL_CONTENT_TYPE").ends_with("raster"),
                         .trial = [&](TrialPages pages) { return run_trial(driver, job, pages); }});
  });
}
