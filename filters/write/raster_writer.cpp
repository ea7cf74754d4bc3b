#include <algorithm>
#include <cmath>
#include <deque>

#include <malloc.h>
#include "core/ticket/report.hpp"
#include "filters/write/changing_page.hpp"
#include "filters/write/engine_pool.hpp"
#include "filters/write/render_turns.hpp"
#include "filters/write/sheet_writer.hpp"
#include "filters/write/side_backlog.hpp"

namespace quire {
namespace {

/// Each holds a file open.
constexpr std::size_t most_recurring_bases = 200;

/// All of a side but its drawings.
struct Base {
  Media media;
  /// Of a base that recurs: what it is rendered from.
  std::vector<Layer> layers;
  bool recurs = false;
  std::optional<EnginePool::Order> order;
  Backdrop backdrop;
  std::optional<ChangingPage> page;
};

/// A side on its way to the printer.
struct PendingSide {
  /// Only its drawings are left in it. They are painted here and not by an engine, so that whatever a
  /// document does to Ghostscript, it cannot lose a mark.
  Side side;
  Flips flips;
  std::shared_ptr<Base> base;
};

/// The page of a raster document that fills the side pixel for pixel, and so needs no engine.
std::optional<Backdrop> as_it_is(const Side& side, Dpi resolution) {
  if (side.layers.empty()) return Backdrop{};
  const Matrix& place = side.layers.front().place;
  const auto* page = std::get_if<std::shared_ptr<const RasterPage>>(&side.layers.front().content);
  if (side.layers.size() > 1 || page == nullptr || place.b != 0 || place.c != 0) return std::nullopt;
  const RasterShape& shape = (*page)->header.shape;
  const Size size = shape.size();
  const bool unscaled =
      std::abs(std::abs(place.a) - size.width) < 0.5 && std::abs(std::abs(place.d) - size.height) < 0.5;
  if (Dpi(shape.x_resolution, shape.y_resolution) != resolution || !unscaled ||
      size.landscape() != side.media.wide() || !side.media.matches(size)) {
    return std::nullopt;
  }
  return Backdrop{*page, {place.a < 0, place.d < 0}};
}

class RasterWriter final : public SheetWriter {
 public:
  RasterWriter(const Ticket& job, Waiter& waiter, int output)
      : SheetWriter(job), waiter_(waiter), engines_(job, waiter), backlog_(output) {
    waiter.set_chores(
        {[this] { return awaited() == nullptr ? -1 : EnginePool::fd_of(*awaited()); }, POLLIN,
         [this] { send(engines_.capacity()); }},
        {[this] { return backlog_.blocked_output(); }, POLLOUT, [this] { backlog_.advance(); }});
  }
  ~RasterWriter() override { waiter_.set_chores({}, {}); }

  void warm_up() override { engines_.start_one(); }

  void add(Side side) override {
    if (broken_) return;
    // Only the sheets that close a job come after it has been drained, and they do not wait.
    if (!drained_) await_turn();
    has_pages_ = has_pages_ || side.pages > 0;
    pending_.push_back(prepare(std::move(side)));
    send(engines_.capacity() - 1);
    ++sides_in_turn_;
    if (!drained_ && opened_ && (turns_.share_is_used(sides_in_turn_) || backlog_.is_full(pending_.size())))
      end_turn();
  }

  void drain() override {
    drained_ = true;
    send(0);
    if (backlog_.sides() > 0) rest();
    while (backlog_.sides() > 0) waiter_.await_or_send(-1);
  }

  void finish() override { drain(); }

  [[nodiscard]] bool has_pages() const override {
    return sent().pages > 0 || (has_pages_ && (!pending_.empty() || backlog_.sides() > 0));
  }

  [[nodiscard]] bool has_output() const override { return sent().impressions > 0; }

 private:
  void drop_unsent() override {
    drop_unpainted();
    backlog_.drop_waiting();
    broken_ = false;
    drained_ = true;
  }

  void drop_unpainted() {
    pending_.clear();
    recurring_.clear();
    engines_.stop();
  }

  void await_turn() {
    for (turns_.receive(); turns_.slots() == 0; turns_.receive()) {
      sides_in_turn_ = 0;
      if (backlog_.runs_low()) turns_.want_turn(backlog_.sides());
      if (turns_.slots() == 0) waiter_.await_or_send(turns_.fd());
    }
  }

  void end_turn() {
    send(0);
    engines_.stop();
    waiter_.wind_down();
    rest();
  }

  /// Gives back the engines, and the memory that can be had again in the next turn.
  void rest() {
    drop_unpainted();
    turns_.give_back();
    sprites_ = {};
    if (backlog_.sides() > 0) malloc_trim(0);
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
    pending.base = base_for(std::move(side));
    return pending;
  }

  /// A merge has its fixed pages in only a few arrangements, and each of those is rendered once.
  std::shared_ptr<Base> base_for(Side side) {
    for (const auto& base : recurring_) {
      if (base->media == side.media && base->layers == side.layers) return base;
    }
    auto base = std::make_shared<Base>(Base{side.media});
    base->recurs = ticket().merge && recurring_.size() < most_recurring_bases;
    if (base->recurs) recurring_.emplace_back(base)->layers = side.layers;
    if (const auto backdrop = as_it_is(side, ticket().output.resolution)) {
      base->backdrop = *backdrop;
    } else {
      if (engines_.could_use_another() && engines_.running() >= turns_.slots()) turns_.want_another_slot();
      base->order = engines_.render(std::move(side), turns_.slots());
    }
    return base;
  }

  /// The order that the next side to go depends on.
  [[nodiscard]] const EnginePool::Order* awaited() const {
    const auto next = std::find_if(pending_.begin(), pending_.end(),
                                   [](const PendingSide& each) { return each.base->order.has_value(); });
    return next == pending_.end() ? nullptr : &*next->base->order;
  }

  /// Sends what is ready, and waits for more until no more than `most_pending` sides are left.
  void send(std::size_t most_pending) {
    try {
      while (!pending_.empty()) {
        const bool must = pending_.size() > most_pending;
        // A start banner waits for the first page, so that a document that cannot be rendered prints nothing.
        const auto next = opened_
                              ? pending_.begin()
                              : std::find_if(pending_.begin(), pending_.end(), [](const PendingSide& each) {
                                  return each.base->order || each.side.pages > 0;
                                });
        if (next == pending_.end() && !must) return;
        if (next != pending_.end() && next->base->order) {
          if (!must && !EnginePool::ready(*next->base->order)) return;
          next->base->backdrop.rows =
              std::make_shared<const RasterPage>(engines_.collect(*next->base->order));
          next->base->order.reset();
        }
        opened_ = true;
        write(pending_.front());
        pending_.pop_front();
        waiter_.check();
      }
    } catch (const std::exception&) {
      // No later side may print in the place of this one.
      drop_unpainted();
      broken_ = true;
      throw;
    }
  }

  void write(const PendingSide& pending) {
    Output output = ticket().output;
    output.media = pending.side.media;
    output.tray = pending.side.tray;
    Base& base = *pending.base;
    RasterShape shape = base.backdrop.rows ? base.backdrop.rows->header.shape
                                           : RasterShape::of(output.media, output.resolution, {});
    shape.type = PixelType::of(output.raster_type);
    if (!base.page) base.page.emplace(shape, base.backdrop, base.recurs, output.color_mode);
    const auto paint = [&](Sink& sink, bool first) {
      sink.write(write_page_header(output, ticket().layout.sides, {shape, pending.flips}, first));
      base.page->write(sink, sprites_.sprites_for(pending.side.layers, shape));
    };
    Side bare = pending.side;
    bare.layers.clear();
    backlog_.add(paint, [this, bare](std::uint64_t end) {
      count(bare);
      report_side_end({end, sent()});
    });
  }

  Waiter& waiter_;
  EnginePool engines_;
  RenderTurns turns_;
  SideBacklog backlog_;
  SpriteStore sprites_;
  std::vector<std::shared_ptr<Base>> recurring_;
  std::deque<PendingSide> pending_;
  int sides_in_turn_ = 0;
  bool has_pages_ = false;
  bool opened_ = false;
  bool drained_ = false;
  bool broken_ = false;
};

}  // namespace

std::unique_ptr<SheetWriter> make_raster_writer(const Ticket& ticket, Waiter& waiter, int output) {
  return std::make_unique<RasterWriter>(ticket, waiter, output);
}

}  // namespace quire
