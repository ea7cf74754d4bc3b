#include "filters/merge/sources.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>

#include "core/base/encoding.hpp"
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/policy/document_format.hpp"
#include "filters/pdf/document.hpp"

namespace quire {
namespace {

constexpr std::size_t largest_csv = 256 << 20;

std::string csv_text(Descriptor csv, const Ticket& ticket) {
  const MappedFile file(std::move(csv));
  const std::string_view bytes = file.bytes();
  if (bytes.size() > largest_csv) {
    throw Failure(reason::unprintable,
                  fmt::format("The CSV is larger than the limit of {} MiB.", largest_csv >> 20));
  }
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xd0\xcf\x11\xe0")) {
    throw Failure(reason::unknown_format, "The data is a spreadsheet workbook. Save it as CSV.");
  }
  if (!bytes.empty() && recognise_format(bytes).format != DocumentFormat::text) {
    throw Failure(reason::unknown_format,
                  "The data is not CSV text. Send the file itself, and not a print of it.");
  }
  return decode_text(bytes, ticket.merge->encoding ? ticket.merge->encoding : ticket.text_encoding);
}

}  // namespace

MergeRecords read_records(const Ticket& ticket, std::vector<Descriptor> files) {
  std::vector<std::string> texts;
  texts.reserve(files.size());
  for (Descriptor& file : files) texts.push_back(csv_text(std::move(file), ticket));
  return fill_frames(*ticket.merge, texts);
}

std::vector<Page> fixed_pages(const MergeTemplate& design, const Typesetter& typesetter) {
  const auto on_earlier_page = [](const Frame& a, const Frame& b) { return a.page < b.page; };
  const int needed = std::max_element(design.frames.begin(), design.frames.end(), on_earlier_page)->page;
  std::vector<Page> pages(design.background.empty() ? needed : 0, blank_page(design.size));
  if (!design.background.empty()) {
    try {
      const auto document = PdfDocument::open(Descriptor::open(design.background, O_RDONLY));
      for (int index = 0; index < document->page_count(); ++index)
        pages.push_back(document->page(index, &typesetter));
      if (std::ssize(pages) < needed)
        throw Failure(
            fmt::format("A frame is on page {}, but the background ends at page {}.", needed, pages.size()));
    } catch (const Failure& failure) {
      throw failure.blamed_on_policy(
          fmt::format("The background {} cannot be used. {}", design.background.string(), failure.what()));
    }
  }
  for (const Point corner : design.sheet ? design.sheet->corners : std::vector<Point>{}) {
    const Size label = pages.front().size;
    if (corner.x + label.width > design.sheet->paper.width + 3 ||
        corner.y + label.height > design.sheet->paper.height + 3)
      throw Failure::of_policy("The template's page is too large for the labels of its sheet.");
  }
  for (const Frame& frame : design.frames) {
    const Rect page = Rect::of(pages[frame.page - 1].size);
    // A picture may run off the edge of the page, but text that did so would be lost.
    const Rect shown = frame.box.intersect(page.inset(-2));
    if (shown.empty() || (frame.kind != FrameKind::image &&
                          shown.width + shown.height < frame.box.width + frame.box.height - 0.01)) {
      throw Failure::of_policy(fmt::format("The frame \"{}\" is not within its page of {:.0f} by {:.0f} mm.",
                                           clean_text(frame.pattern, 40), page.width / points_per_millimetre,
                                           page.height / points_per_millimetre));
    }
  }
  return pages;
}

}  // namespace quire
