#include "filters/guard/trial_run.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <climits>
#include <qpdf/QPDF.hh>
#include <qpdf/QPDFWriter.hh>

#include "core/system/files.hpp"
#include "core/system/process.hpp"

namespace quire {
namespace {

std::filesystem::path note_path() {
  return std::filesystem::temp_directory_path() / "quire-guard-sheets";
}

void write_trial_pages(const std::filesystem::path& to, TrialPages pages) {
  QPDF sheets;
  sheets.setSuppressWarnings(true);
  sheets.processFile(read_file(note_path(), PATH_MAX).c_str());
  QPDF trial;
  trial.emptyPDF();
  for (QPDFObjectHandle sheet : sheets.getAllPages()) {
    const auto box = sheet.getKey("/MediaBox").getArrayAsRectangle();
    QPDFObjectHandle page = QPDFObjectHandle::parse("<</Type/Page/Resources<<>>>>");
    page.replaceKey("/MediaBox", QPDFObjectHandle::newArray(box));
    // Some drivers leave blank pages out, so each page has a dot in its middle.
    const std::string dot = fmt::format("{:.0f} {:.0f} 4 4 re f", box.urx / 2, box.ury / 2);
    page.replaceKey("/Contents", QPDFObjectHandle::newStream(&trial, dot));
    trial.addPage(trial.makeIndirectObject(page), false);
    if (pages == TrialPages::first) break;
  }
  QPDFWriter(trial, to.c_str()).write();
}

}  // namespace

void note_sheets(const std::filesystem::path& sheets) {
  write_all(Descriptor::open(note_path(), O_WRONLY | O_CREAT | O_TRUNC).get(), sheets.native());
}

Descriptor run_trial(const std::vector<std::filesystem::path>& driver, const FilterCall& job,
                     TrialPages pages) {
  const ScratchFolder folder;
  write_trial_pages(folder.path() / "trial.pdf", pages);
  Descriptor input = Descriptor::open(folder.path() / "trial.pdf", O_RDONLY);
  Descriptor output = make_scratch_file();
  std::vector<Process> filters;
  for (const auto& program : driver) {
    Pipe next = &program == &driver.back() ? Pipe{} : make_pipe();
    // The user's name and the title are left out, so that an escape in them is not taken for the driver's.
    filters.emplace_back(
        Launch{.program = program,
               .arguments = {"quire", std::to_string(static_cast<int>(job.ticket.job.id)), "quire", "trial",
                             "1", job.options},
               .descriptors = {input.get(), next.write ? next.write.get() : output.get(), -1, -1, -1}});
    input = std::move(next.read);
  }
  for (std::size_t index = 0; index < filters.size(); ++index) {
    if (!filters[index].wait().ok()) {
      throw Failure(fmt::format("The driver's output cannot be checked, because {} failed on a trial page.",
                                driver[index].filename().string()));
    }
  }
  return output;
}

}  // namespace quire
