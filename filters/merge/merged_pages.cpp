#include "filters/merge/merged_pages.hpp"

#include <fmt/core.h>

#include <numeric>
#include "core/system/thread_time.hpp"

namespace quire {

MergedPages::MergedPages(const Ticket& ticket, std::vector<Descriptor> csv_files,
                         const Typesetter& typesetter, Measured measured)
    : ticket_(ticket),
      raster_(is_raster(ticket.output.language)),
      records_(read_records(ticket, std::move(csv_files))),
      fixed_(fixed_pages(*ticket.merge, typesetter)),
      renderer_(*ticket.merge, typesetter,
                raster_ ? std::optional(ticket.output.resolution.finest()) : std::nullopt),
      measured_(std::move(measured)) {
  for (const Page& page : fixed_) fixed_layers_.push_back(page.layers());
  order_.resize(records_.count);
  std::iota(order_.begin(), order_.end(), 0);
}

void MergedPages::check(Waiter& waiter, bool decode) const {
  if (page_count() > static_cast<std::size_t>(ticket_.limits.pages)) {
    throw Failure(reason::unprintable,
                  fmt::format("The merge has more than the limit of {} pages.", ticket_.limits.pages));
  }
  for (const FrameValues& values : records_.frames) {
    for (std::uint32_t item = 0; item < values.items.size(); ++item) {
      renderer_.check(values, item, decode);
      waiter.check();
    }
  }
}

std::shared_ptr<Drawing> MergedPages::draw(const FrameValues& values, std::uint32_t item) const {
  const auto start = thread_time();
  auto drawing = std::make_shared<Drawing>(renderer_.draw(values, item));
  if (!measured_) return drawing;
  drawing->painted = [this, &values, item, drawn = thread_time() - start](
                         std::chrono::microseconds painting) { measured_(values, item, drawn + painting); };
  drawing->painted({});
  return drawing;
}

std::shared_ptr<const Drawing> MergedPages::shared_drawing(const FrameValues& values, std::uint32_t item) {
  auto& drawing = drawings_[{&values, item}];
  if (!drawing) {
    drawing = draw(values, item);
    whole_.emplace_back(&values, item);
  }
  return drawing;
}

std::vector<Layer> MergedPages::layers_of(std::uint32_t record, std::size_t index) {
  // A drawing that nothing else refers to has already been written, so its figures can be freed. The raster
  // writer has no more use for it, and the PDF writer recognises it by its address alone.
  std::erase_if(whole_, [&](const Item& item) {
    const auto entry = drawings_.find(item);
    if (entry->second.use_count() > 1) return false;
    *entry->second = {};
    if (raster_) drawings_.erase(entry);
    return true;
  });
  std::vector<Layer> layers = fixed_layers_[index];
  const Rect page = Rect::of(fixed_[index].size);
  // In PDF, neighbouring frames that change from record to record are combined into one Form XObject.
  std::shared_ptr<Drawing> loose;
  for (const FrameValues& values : records_.frames) {
    if (values.frame->page != static_cast<int>(index) + 1) continue;
    const std::uint32_t item = values.item_of[record];
    if (raster_ || values.frame->kind == FrameKind::image || values.items.size() == 1) {
      layers.push_back({shared_drawing(values, item), {}, page});
      loose.reset();
    } else if (loose) {
      loose->add_drawing(*draw(values, item), {});
    } else {
      loose = draw(values, item);
      layers.push_back({loose, {}, page});
    }
  }
  return layers;
}

std::vector<Layer> MergedPages::labels_of(std::size_t sheet, std::size_t index) {
  const LabelSheet& layout = *ticket_.merge->sheet;
  const Size label = fixed_[index].size;
  const std::size_t skipped = layout.start - 1;
  std::vector<Layer> layers;
  for (std::size_t slot = 0; slot < layout.corners.size(); ++slot) {
    const std::size_t place = sheet * layout.corners.size() + slot;
    if (place < skipped || place - skipped >= order_.size()) continue;
    Point corner = layout.corners[slot];
    // The back of a card lies behind its front when the sheet is flipped from side to side.
    if (index % 2 == 1) corner.x = layout.paper.width - corner.x - label.width;
    for (const Layer& layer : layers_of(order_[place - skipped], index))
      layers.push_back(layer.moved(Matrix::translate(corner.x, corner.y),
                                   {corner.x, corner.y, label.width, label.height}));
  }
  return layers;
}

std::size_t MergedPages::page_count() const {
  return order_.empty() ? 0 : (sheet_of_record(*ticket_.merge, order_.size() - 1) + 1) * pages_each();
}

Page MergedPages::page(std::size_t number) {
  const std::size_t place = number / pages_each();
  const std::size_t index = number % pages_each();
  const auto& sheet = ticket_.merge->sheet;
  return {.size = sheet ? sheet->paper : fixed_[index].size,
          .layers =
              [self = shared_from_this(), place, index] {
                return self->ticket_.merge->sheet ? self->labels_of(place, index)
                                                  : self->layers_of(self->order_[place], index);
              },
          .record = static_cast<std::uint32_t>(place)};
}

}  // namespace quire
