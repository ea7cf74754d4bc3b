#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "filters/write/engine_pool.hpp"
#include "filters/write/raster_side.hpp"
#include "filters/write/sheet_writer.hpp"

namespace quire {
namespace {

/// A side on its way to the printer.
struct PendingSide {
  /// Only its drawings are left in it. They are painted here and not by an engine, so that whatever a
  /// document does to Ghostscript, it cannot lose a mark.
  Side side;
  Flips flips;
  std::optional<EnginePool::Order> order;
  std::shared_ptr<const RasterPage> base;
  Flips base_flips;
};

/// The page of a raster document that fills the side pixel for pixel, and so needs no engine.
bool use_as_base(PendingSide& pending, const Layer& layer, int resolution) {
  const auto* page = std::get_if<std::shared_ptr<const RasterPage>>(&layer.content);
  if (page == nullptr || layer.place.b != 0 || layer.place.c != 0) return false;
  const RasterShape& shape = (*page)->header.shape;
  const Size size = shape.size();
  const bool unscaled = std::abs(std::abs(layer.place.a) - size.width) < 0.5 &&
                        std::abs(std::abs(layer.place.d) - size.height) < 0.5;
  if (shape.x_resolution != resolution || shape.y_resolution != resolution || !unscaled || size.landscape() ||
      !pending.side.media.matches(size)) {
    return false;
  }
  pending.base = *page;
  pending.base_flips = {layer.place.a < 0, layer.place.d < 0};
  return true;
}

class RasterWriter final : public SheetWriter {
 public:
  RasterWriter(const Ticket& job, Waiter& waiter) : SheetWriter(job), waiter_(waiter), engines_(job, waiter) {
    waiter.set_side_work([this] { return awaited() == nullptr ? -1 : EnginePool::fd_of(*awaited()); },
                         [this] { send(engines_.capacity()); });
  }
  ~RasterWriter() override { waiter_.set_side_work({}, {}); }

  void warm_up() override { engines_.start_one(); }

  void add(Side side) override {
    if (broken_) return;
    pending_.push_back(prepare(std::move(side)));
    // A slow printer stops us here, and that holds the engines back.
    send(engines_.capacity() - 1);
  }

  void drain() override { send(0); }

  void finish() override { drain(); }

  [[nodiscard]] bool has_pages() const override {
    return sent().pages > 0 || std::any_of(pending_.begin(), pending_.end(),
                                           [](const PendingSide& each) { return each.side.pages > 0; });
  }

  [[nodiscard]] bool has_output() const override { return sent().impressions > 0; }

 private:
  void drop_unsent() override {
    pending_.clear();
    engines_.stop();
    broken_ = false;
  }

  PendingSide prepare(Side side) {
    side.stand_upright();
    const Flips flips =
        side.back ? flips_for_back(ticket().output.sheet_back, ticket().layout.sides) : Flips{};
    side.transform({flips.across ? -1.0 : 1.0, 0, 0, flips.down ? -1.0 : 1.0,
                    flips.across ? side.size.width : 0, flips.down ? side.size.height : 0},
                   side.size);
    PendingSide pending{side, flips};
    pending.side.layers = side.take_drawings();
    const bool as_it_is =
        side.layers.size() == 1 && use_as_base(pending, side.layers.front(), ticket().output.resolution);
    if (!side.layers.empty() && !as_it_is) pending.order = engines_.render(std::move(side));
    return pending;
  }

  /// The order that the next side to go depends on.
  [[nodiscard]] const EnginePool::Order* awaited() const {
    const auto next = std::find_if(pending_.begin(), pending_.end(),
                                   [](const PendingSide& each) { return each.order.has_value(); });
    return next == pending_.end() ? nullptr : &*next->order;
  }

  /// Sends what is ready, and waits for more until no more than `most_pending` sides are left.
  void send(std::size_t most_pending) {
    try {
      while (!pending_.empty()) {
        const bool must = pending_.size() > most_pending;
        // A start banner waits for the first page, so that a document that cannot be rendered prints nothing.
        const auto next =
            opened_ ? pending_.begin()
                    : std::find_if(pending_.begin(), pending_.end(),
                                   [](const PendingSide& each) { return each.order || each.side.pages > 0; });
        if (next == pending_.end() && !must) return;
        if (next != pending_.end() && next->order) {
          if (!must && !EnginePool::ready(*next->order)) return;
          next->base = std::make_shared<const RasterPage>(engines_.collect(*next->order));
          next->order.reset();
        }
        opened_ = true;
        write(pending_.front());
        pending_.pop_front();
        waiter_.check();
      }
    } catch (const std::exception&) {
      // No later side may print in the place of this one.
      drop_unsent();
      broken_ = true;
      throw;
    }
  }

  void write(const PendingSide& pending) {
    Output output = ticket().output;
    output.media = pending.side.media;
    output.tray = pending.side.tray;
    RasterShape shape =
        pending.base ? pending.base->header.shape : RasterShape::of(output.media, output.resolution, {});
    shape.type = PixelType::of(output.raster_type);
    sink_.write(
        write_page_header(output, ticket().layout.sides, {shape, pending.flips}, sink_.position() == 0));
    write_rows(sink_, {shape, pending.base.get(), pending.base_flips, pending.side.layers});
    sink_.flush();
    count(pending.side);
  }

  Waiter& waiter_;
  EnginePool engines_;
  Sink sink_{STDOUT_FILENO};
  std::deque<PendingSide> pending_;
  bool opened_ = false;
  bool broken_ = false;
};

}  // namespace

std::unique_ptr<SheetWriter> make_raster_writer(const Ticket& ticket, Waiter& waiter) {
  return std::make_unique<RasterWriter>(ticket, waiter);
}

}  // namespace quire
