#include "filters/merge/merge.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "conf/base/encoding.hpp"
#include "conf/base/text.hpp"
#include "conf/policy/document_format.hpp"
#include "conf/system/files.hpp"
#include "conf/ticket/report.hpp"
#include "filters/breaks/matching.hpp"
#include "filters/merge/item_costs.hpp"
#include "filters/merge/record_writer.hpp"
#include "filters/pdf/document.hpp"

namespace quire {
namespace {

constexpr std::size_t largest_csv = 256 << 20;

struct MergeOptions {
  bool alone = false;
  MergeOrder order = MergeOrder::input;
  std::optional<std::int64_t> preview;
};

MergeOptions merge_options(const std::string& text) {
  MergeOptions options;
  for (const auto& word : split(text, ' ')) {
    if (word == "alone") options.alone = true;
    if (word.starts_with("order="))
      options.order = from_keyword<MergeOrder>(word.substr(6)).value_or(MergeOrder::input);
    if (word.starts_with("preview=")) options.preview = parse_integer(word.substr(8));
  }
  return options;
}

std::string csv_text(const std::filesystem::path& file, const Ticket& ticket) {
  const std::string bytes = read_file(file, largest_csv);
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xd0\xcf\x11\xe0")) {
    throw Failure(reason::unknown_format, "The data is a spreadsheet workbook. Save it as CSV.");
  }
  if (!bytes.empty() && recognise_format(bytes).format != DocumentFormat::text) {
    throw Failure(reason::unknown_format,
                  "The data is not CSV text. Send the file itself, and not a print of it.");
  }
  return decode_text(bytes, ticket.merge->encoding ? ticket.merge->encoding : ticket.text_encoding);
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
        throw Failure(fmt::format("A frame is on page {}, and it has {}.", needed, pages.size()));
    } catch (const Failure& failure) {
      throw Failure(
          fmt::format("The background {} cannot be used. {}", design.background.string(), failure.what()));
    }
  }
  for (const Frame& frame : design.frames) {
    const Rect page = Rect::of(pages[frame.page - 1].size);
    // Pictures may bleed. Words that leave the page would be lost.
    const Rect shown = frame.box.intersect(page.inset(-2));
    if (shown.empty() || (frame.kind != FrameKind::image &&
                          shown.width + shown.height < frame.box.width + frame.box.height - 0.01)) {
      throw Failure(fmt::format("The frame \"{}\" is not within its page of {:.0f} by {:.0f} mm.",
                                clean_text(frame.pattern, 40), page.width / points_per_millimetre,
                                page.height / points_per_millimetre));
    }
  }
  return pages;
}

/// Whether quire-compose could pass rows through as they are. Otherwise it is better off with PDF.
bool prints_as_drawn(const Ticket& ticket, const std::vector<Page>& pages) {
  const Layout& layout = ticket.layout;
  const auto is_the_sheet = [&](const Page& page) {
    return !page.size.landscape() && ticket.output.media.matches(page.size);
  };
  // An opening part would stop reading after the first page.
  return is_raster(ticket.output.language) && ticket.part != Part::opening && !needs_all_pages(ticket) &&
         ticket.copies == 1 && layout.number_up == 1 && !layout.shrink_for_marks &&
         (layout.scaling == Scaling::automatic || layout.scaling == Scaling::none) &&
         std::all_of(pages.begin(), pages.end(), is_the_sheet);
}

void tell_plan(Sink& notes, const OrderedRecords& ordered, std::size_t pages_each) {
  constexpr std::size_t per_line = 50;
  notes.write(fmt::format("MERGE: plan {} {} {} {}", ordered.order.size(), pages_each, ordered.cost.count(),
                          ordered.input_order_cost.count()));
  for (std::size_t at = 0; at < ordered.order.size(); ++at) {
    notes.write(fmt::format("{} {}", at % per_line == 0 ? "\nMERGE: order" : "", ordered.order[at] + 1));
  }
  notes.write("\n");
  notes.flush();
}

}  // namespace

void merge(const FilterCall& call) {
  const Ticket& ticket = call.ticket;
  if (!ticket.merge) throw Failure("The job has no merge template.");
  if (ticket.part == Part::closing && !closing_needs_last_page(ticket)) return;
  const MergeOptions options = merge_options(call.options);
  Waiter waiter;
  std::vector<std::string> texts;
  for (const auto& file : call.files.empty() ? std::vector<std::filesystem::path>{"/dev/stdin"} : call.files)
    texts.push_back(csv_text(file, ticket));
  const MergeRecords records = fill_frames(*ticket.merge, std::exchange(texts, {}));
  const Typesetter typesetter;
  const std::vector<Page> pages = fixed_pages(*ticket.merge, typesetter);
  if (options.preview &&
      (*options.preview < 1 || *options.preview > static_cast<std::int64_t>(records.count))) {
    throw Failure(fmt::format("There is no record {}: the CSV has {}.", *options.preview, records.count));
  }
  if (!options.preview && records.count * pages.size() > static_cast<std::size_t>(ticket.limits.pages)) {
    throw Failure(reason::unprintable,
                  fmt::format("The merge has more than the limit of {} pages.", ticket.limits.pages));
  }

  const bool raster = options.alone ? is_raster(ticket.output.language) : prints_as_drawn(ticket, pages);
  const FrameArtist artist(*ticket.merge, typesetter,
                           raster ? std::optional(ticket.output.resolution) : std::nullopt);
  // Only raster on its way to a printer is of use before it is whole, so only that needs pictures decoded
  // twice.
  for (const FrameValues& values : options.preview ? std::span<const FrameValues>{} : records.frames) {
    if (!raster && values.frame->kind != FrameKind::image && options.alone) continue;
    for (std::uint32_t item = 0; item < values.items.size(); ++item)
      artist.check(values, item, raster && !options.alone);
    waiter.check();
  }
  OrderedRecords ordered = order_records(ticket, records, options.order);
  if (options.preview) ordered.order = {static_cast<std::uint32_t>(*options.preview - 1)};

  Sink sink(STDOUT_FILENO);
  Sink notes(STDERR_FILENO);
  if (options.alone) {
    tell_plan(notes, ordered, pages.size());
  } else {
    sink.write(record_preamble(static_cast<int>(pages.size())));
  }
  const MergeScene scene{
      ticket,
      waiter,
      sink,
      pages,
      records,
      artist,
      [&](std::size_t frame, std::uint32_t item, std::chrono::microseconds cost) {
        if (!options.alone || ticket.merge->cost_table.empty()) return;
        notes.write(fmt::format("MERGE: cost {} {}\n",
                                static_cast<std::uint64_t>(cost_key(ticket, records.frames[frame], item)),
                                cost.count()));
      }};
  const auto writer = options.preview ? write_record_as_png(scene)
                      : raster        ? write_records_as_raster(scene)
                                      : write_records_as_pdf(scene);
  int made = 0;
  for (const std::uint32_t record : ordered.order) {
    waiter.check();
    writer->add(record);
    made += static_cast<int>(pages.size());
    notes.flush();
    if (options.alone) report_progress(made, made, made);
  }
  writer->finish();
  sink.flush();
}

}  // namespace quire
