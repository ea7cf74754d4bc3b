#include "filters/merge/alone/merge.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "core/ticket/report.hpp"
#include "filters/io/sink.hpp"
#include "filters/merge/alone/item_costs.hpp"
#include "filters/merge/alone/preview.hpp"
#include "filters/merge/merged_pages.hpp"
#include "filters/write/sheet_writer.hpp"

namespace quire {
namespace {

struct MergeOptions {
  MergeOrder order = MergeOrder::input;
  std::optional<std::int64_t> preview;
};

MergeOptions merge_options(const std::string& text) {
  MergeOptions options;
  for (const auto& word : split(text, ' ')) {
    if (word.starts_with("order="))
      options.order = from_keyword<MergeOrder>(word.substr(6)).value_or(MergeOrder::input);
    if (word.starts_with("preview=")) options.preview = parse_integer(word.substr(8));
  }
  return options;
}

/// Returns media of exactly the page's size. Unlike that of a real sheet, its width may be the longer side.
Media media_like(Size size) {
  Media media{"", Length::from_points(size.width), Length::from_points(size.height)};
  if (const auto known = find_media(media.width, media.height)) {
    media = *known;
    if (size.landscape()) std::swap(media.width, media.height);
  }
  return media;
}

void write_records(MergedPages& pages, SheetWriter& writer, Waiter& waiter) {
  for (std::size_t number = 0; number < pages.page_count(); ++number) {
    waiter.check();
    const Page page = pages.page(number);
    writer.add({.media = media_like(page.size), .size = page.size, .layers = page.layers(), .pages = 1});
    report_progress(writer.sent());
  }
  writer.finish();
  report_progress(writer.sent());
}

void report_plan(const OrderedRecords& ordered, std::size_t pages_each) {
  constexpr std::size_t per_line = 50;
  Sink notes(STDERR_FILENO);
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
  const MergeOptions options = merge_options(call.options);
  Waiter waiter;
  const Typesetter typesetter;
  Descriptor scratch = options.preview ? make_scratch_file() : Descriptor();
  const auto writer = make_writer(ticket, waiter, scratch ? scratch.get() : STDOUT_FILENO);
  if (!ticket.merge->background.empty()) writer->warm_up();

  const auto tell_cost = [&](const FrameValues& values, std::uint32_t item, std::chrono::microseconds taken) {
    write_all(STDERR_FILENO,
              fmt::format("MERGE: cost {} {}\n", static_cast<std::uint64_t>(cost_key(ticket, values, item)),
                          taken.count()));
  };
  std::vector<Descriptor> files;
  files.reserve(call.files.size());
  for (const auto& file : call.files) files.push_back(Descriptor::open(file, O_RDONLY));
  const auto pages = std::make_shared<MergedPages>(ticket, std::move(files), typesetter, tell_cost);
  const std::size_t count = pages->records().count;
  if (options.preview && (*options.preview < 1 || *options.preview > static_cast<std::int64_t>(count)))
    throw Failure(fmt::format("There is no record {}: the CSV has {}.", *options.preview, count));
  // The output file appears only if the whole merge succeeds, so there is no need to decode the pictures in
  // advance.
  if (!options.preview) pages->check(waiter, false);

  OrderedRecords ordered = order_records(ticket, pages->records(), options.order);
  if (options.preview) ordered.order = {static_cast<std::uint32_t>(*options.preview - 1)};
  report_plan(ordered, pages->pages_each());
  pages->set_order(ordered.order);
  write_records(*pages, *writer, waiter);
  if (scratch) write_all(STDOUT_FILENO, preview_of(std::move(scratch)));
}

}  // namespace quire
