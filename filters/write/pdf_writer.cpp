#include "filters/pdf/sheet_file.hpp"
#include "filters/pjl/pjl.hpp"
#include "filters/write/sheet_writer.hpp"

namespace quire {
namespace {

class PdfWriter final : public SheetWriter {
 public:
  PdfWriter(const Ticket& job, int output)
      : SheetWriter(job), for_printer_(job.output.language == Language::pdf), sink_(output) {}

  void add(Side side) override {
    // A PDF printer turns a landscape page itself, and a person who opens the file can read it. No
    // printer expects a label that is wider than long to need turning.
    if (!for_printer_ || side.media.wide()) side.stand_upright();
    file(side.media).add(side);
    count(side);
  }

  void finish() override {
    if (!file_) return;
    file_->finish();
    if (wrapped()) sink_.write_unchecked(pjl_trailer());
    sink_.flush();
  }

 private:
  [[nodiscard]] bool wrapped() const { return for_printer_ && ticket().output.pjl; }

  SheetFile& file(const Media& first_paper) {
    if (file_) return *file_;
    if (wrapped()) {
      // PJL names one paper for the job, and a document may keep a size that is not the queue's.
      Ticket composed = ticket();
      composed.output.media = first_paper;
      sink_.write_unchecked(pjl_header(composed));
    }
    const Output& output = ticket().output;
    return file_.emplace(
        sink_, SheetFileOptions{.trim_resources = !ticket().page_ranges.empty(),
                                .gray = for_printer_ && output.color_mode == ColorMode::monochrome &&
                                        output.color_in_document,
                                .sides = ticket().layout.sides,
                                .plain_cmyk = !for_printer_,
                                .stencils = !for_printer_});
  }

  bool for_printer_;
  Sink sink_;
  std::optional<SheetFile> file_;
};

}  // namespace

std::unique_ptr<SheetWriter> make_pdf_writer(const Ticket& ticket, int output) {
  return std::make_unique<PdfWriter>(ticket, output);
}

}  // namespace quire
