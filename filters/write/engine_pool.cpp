#include "filters/write/engine_pool.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sched.h>

#include <algorithm>

#include "filters/pdf/sheet_file.hpp"
#include "filters/raster/scanner.hpp"

namespace quire {
namespace {

/// More would outrun any printer, and only cost memory.
constexpr int engine_limit = 4;

/// Ghostscript grows a little with each file that it has run, so an engine is replaced after this many.
constexpr int sides_per_engine = 100;

std::size_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? std::clamp(CPU_COUNT(&cores), 1, engine_limit) : 1;
}

}  // namespace

EnginePool::EnginePool(const Ticket& ticket, Waiter& waiter, std::string role)
    : ticket_(ticket), waiter_(waiter), role_(std::move(role)), cores_(usable_cores()) {}

bool EnginePool::could_use_another() const {
  // A second engine's start would hold the first page up, and that is the one that somebody is waiting for.
  return collected_ && !engines_.empty() && engines_.size() < cores_ &&
         std::all_of(engines_.begin(), engines_.end(), [](const Engine& engine) { return engine.busy > 0; });
}

void EnginePool::start_one() {
  engines_.emplace_back(role_, make_pipe());
}

EnginePool::Order EnginePool::render(Side side, std::size_t most_engines) {
  const auto worn = [](const Engine& engine) { return engine.given >= sides_per_engine; };
  std::erase_if(engines_, [&](const Engine& engine) { return worn(engine) && engine.busy == 0; });
  const auto less_busy = [&](const Engine& a, const Engine& b) {
    return std::pair(worn(a), a.busy) < std::pair(worn(b), b.busy);
  };
  if (std::all_of(engines_.begin(), engines_.end(), worn)) start_one();
  if (could_use_another() && engines_.size() < most_engines) start_one();
  const Order order{&*std::min_element(engines_.begin(), engines_.end(), less_busy), ++orders_};

  // A page of exactly the raster's size leaves Ghostscript no rounding of its own to do.
  side.size = RasterShape::of(side.media, ticket_.output.resolution, {}).size();
  if (!folder_) folder_.emplace();
  const auto path = folder_->path() / std::to_string(order.number);
  write_side(side, path.string() + ".pdf");
  ++order.engine->busy;
  ++order.engine->given;
  try {
    write_all(order.engine->orders.get(), path.string() + "\n");
  } catch (const Failure&) {
    return order;  // The engine has died, and `collect` will say why.
  }
  return order;
}

bool EnginePool::ready(const Order& order) {
  pollfd answer{fd_of(order), POLLIN, 0};
  return order.engine->talk.has_line() || poll(&answer, 1, 0) > 0;
}

RasterPage EnginePool::collect(const Order& order) {
  Conversation& talk = order.engine->talk;
  while (!talk.has_line()) {
    if (waiter_.await_or_send(talk.fd())) talk.receive(ticket_.limits.render_time());
  }
  --order.engine->busy;
  collected_ = true;
  if (const std::string answer = *talk.take_line(); answer != "done") throw Failure(decode_problem(answer));
  const std::string path = (folder_->path() / std::to_string(order.number)).string();
  auto file = std::make_shared<const Descriptor>(Descriptor::open(path + ".pwg", O_RDONLY));
  std::filesystem::remove(path + ".pdf");
  std::filesystem::remove(path + ".pwg");
  auto page = RasterScanner(Language::pwg_raster, std::move(file), 0).next();
  if (!page) throw Failure(reason::unprintable, "Ghostscript rendered nothing for a page.");
  return std::move(*page);
}

}  // namespace quire
