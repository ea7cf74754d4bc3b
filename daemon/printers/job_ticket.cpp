#include "daemon/printers/job_ticket.hpp"

#include <climits>
#include <memory>

namespace quire {
namespace {

using OwnedCollection = std::unique_ptr<ipp_t, decltype(&ippDelete)>;

void add_keyword(ipp_t* to, ipp_tag_t group, const char* name, std::string_view value) {
  if (!value.empty()) ippAddString(to, group, IPP_TAG_KEYWORD, name, nullptr, std::string(value).c_str());
}

void add_paper(ipp_t* to, ipp_tag_t group, const Paper& paper, const Output& output) {
  if (paper.tray.empty() && output.media_type.empty() && !paper.media.name.starts_with("custom_"))
    return add_keyword(to, group, "media", paper.media.name);
  const OwnedCollection size(ippNew(), ippDelete);
  ippAddInteger(size.get(), IPP_TAG_ZERO, IPP_TAG_INTEGER, "x-dimension", paper.media.width.hundredths);
  ippAddInteger(size.get(), IPP_TAG_ZERO, IPP_TAG_INTEGER, "y-dimension", paper.media.height.hundredths);
  const OwnedCollection media(ippNew(), ippDelete);
  ippAddCollection(media.get(), IPP_TAG_ZERO, "media-size", size.get());
  add_keyword(media.get(), IPP_TAG_ZERO, "media-source", paper.tray);
  add_keyword(media.get(), IPP_TAG_ZERO, "media-type", output.media_type);
  ippAddCollection(to, group, "media-col", media.get());
}

void add_overrides(ipp_t* request, const Output& output, const std::vector<PaperRun>& papers) {
  ipp_attribute_t* overrides = nullptr;
  for (std::size_t index = 1; index < papers.size(); ++index) {
    if (papers[index].paper == papers.front().paper) continue;
    const OwnedCollection entry(ippNew(), ippDelete);
    // PWG 5100.6 lets the highest integer stand for the last page.
    const int last = index + 1 < papers.size() ? papers[index + 1].first_side - 1 : INT_MAX;
    ippAddRange(entry.get(), IPP_TAG_ZERO, "pages", papers[index].first_side, last);
    add_paper(entry.get(), IPP_TAG_ZERO, papers[index].paper, output);
    if (overrides == nullptr) {
      overrides = ippAddCollection(request, IPP_TAG_JOB, "overrides", entry.get());
    } else {
      ippSetCollection(request, &overrides, ippGetCount(overrides), entry.get());
    }
  }
}

}  // namespace

void add_job_attributes(ipp_t* request, const Ticket& ticket, const std::vector<PaperRun>& papers) {
  const Output& output = ticket.output;
  add_keyword(request, IPP_TAG_JOB, "sides", keyword(ticket.layout.sides));
  add_paper(request, IPP_TAG_JOB, papers.empty() ? Paper{output.media, output.tray} : papers.front().paper,
            output);
  add_overrides(request, output, papers);
  add_keyword(request, IPP_TAG_JOB, "print-color-mode", keyword(output.color_mode));
  // "printer-resolution" is not sent: a raster says its own, which need not be among that attribute's values.
  if (output.quality != Output{}.quality)
    ippAddInteger(request, IPP_TAG_JOB, IPP_TAG_ENUM, "print-quality", output.quality);
  add_keyword(request, IPP_TAG_JOB, "output-bin", output.output_bin);
  std::vector<int> finishings;
  finishings.reserve(output.finishings.size());
  for (const Finishing finishing : output.finishings) finishings.push_back(static_cast<int>(finishing));
  if (!finishings.empty())
    ippAddIntegers(request, IPP_TAG_JOB, IPP_TAG_ENUM, "finishings", static_cast<int>(finishings.size()),
                   finishings.data());
  if (output.copies == 1) return;
  ippAddInteger(request, IPP_TAG_JOB, IPP_TAG_INTEGER, "copies", output.copies);
  add_keyword(request, IPP_TAG_JOB, "multiple-document-handling", "separate-documents-collated-copies");
}

}  // namespace quire
