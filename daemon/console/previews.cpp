#include "daemon/console/previews.hpp"

#include <algorithm>

#include "daemon/log/log.hpp"
#include "scheduler/access/caller.hpp"
#include "scheduler/access/refusal.hpp"
#include "scheduler/request/manual_duplex.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {
namespace {

constexpr int most_previews = 32;
/// Anyone can start many sessions as a guest, so addresses are counted as well.
constexpr int most_previews_per_address = 12;
constexpr int most_previews_per_owner = 3;
constexpr int most_rendered_at_once = 2;
constexpr std::chrono::seconds preview_render_time{60};
constexpr std::chrono::minutes preview_lifetime{10};

Rendering assess_and_render(Preview& preview) {
  Ticket& ticket = preview.job.ticket;
  try {
    if (preview.assess)
      ticket = preview.assessed.emplace(preview.assess(preview.job, preview.control)).ticket;
  } catch (const std::exception& error) {
    const Problem problem = problem_of(error);
    if (problem.fault != Fault::document) log(Level::error, problem.message);
    return {.failure = problem.fault == Fault::document
                           ? problem.message
                           : "The print server cannot make the preview. Its log says why."};
  }
  // A preview shows the finished sheets in reading order, however the printer has to be fed.
  ticket.layout.sides = finished_sides(ticket);
  ticket.manual_duplex.reset();
  ticket.output.face_up = false;
  return render_preview(preview.job, preview.folder.path(), preview.control);
}

}  // namespace

Previews::~Previews() {
  for (const auto& preview : previews_) preview->control.stop(ChainControl::Order::cancel);
}

std::shared_ptr<Preview> Previews::open(const std::string& owner, const std::string& host, Ticket ticket) {
  const auto owned = [&](const auto& each) { return each->owner == owner; };
  if (std::count_if(previews_.begin(), previews_.end(), owned) >= most_previews_per_owner)
    discard(**std::find_if(previews_.begin(), previews_.end(), owned));
  const auto from_host = [&](const auto& each) { return each->host == host; };
  if (std::ssize(previews_) >= most_previews ||
      std::count_if(previews_.begin(), previews_.end(), from_host) >= most_previews_per_address) {
    throw Refusal(Denial::throttled, "The server has too many open previews. Try again in a minute.");
  }
  auto preview = std::make_shared<Preview>(loop_, scratch_);
  preview->id = to_hex(random_bytes(16));
  preview->owner = owner;
  preview->host = host;
  preview->job = {std::move(ticket), {preview->document()}, scratch_};
  expire_later(*preview);
  return previews_.emplace_back(std::move(preview));
}

void Previews::submit(Preview& preview) {
  preview.state = Preview::State::waiting;
  start_next();
}

Preview& Previews::find(const std::string& owner, std::string_view id) {
  for (const auto& preview : previews_) {
    if (!owner.empty() && preview->owner == owner && preview->id == id) return *preview;
  }
  throw Refusal(Denial::not_found, "There is no such preview. It may have expired.");
}

void Previews::discard(Preview& preview) {
  preview.owner.clear();
  preview.timer.cancel();
  if (preview.state == Preview::State::rendering) return preview.control.stop(ChainControl::Order::cancel);
  previews_.remove_if([unwanted = &preview](const auto& each) { return each.get() == unwanted; });
}

void Previews::discard_all(const std::string& owner) {
  for (const auto& preview : std::vector(previews_.begin(), previews_.end())) {
    if (preview->owner == owner) discard(*preview);
  }
}

void Previews::expire_later(Preview& preview) {
  preview.timer.after(preview_lifetime, [this, &preview] { discard(preview); });
}

void Previews::start_next() {
  for (const auto& each : previews_) {
    if (rendering_ >= most_rendered_at_once) return;
    Preview& preview = *each;
    if (preview.state != Preview::State::waiting) continue;
    const auto hand_over = [this, &preview](const Rendering& rendering) {
      loop_.post([this, &preview, rendering] { finish(preview, rendering); });
    };
    try {
      preview.thread = std::jthread([hand_over, &preview] { hand_over(assess_and_render(preview)); });
    } catch (const std::system_error&) {
      hand_over({.failure = "The print server is too busy for a preview. Try again in a minute."});
    }
    ++rendering_;
    preview.state = Preview::State::rendering;
    preview.timer.after(preview_render_time,
                        [&preview] { preview.control.stop(ChainControl::Order::cancel); });
  }
}

void Previews::finish(Preview& preview, Rendering rendering) {
  preview.thread = {};
  --rendering_;
  std::error_code ignored;
  std::filesystem::remove(preview.document(), ignored);
  preview.state = rendering.failure.empty() ? Preview::State::ready : Preview::State::failed;
  preview.rendering = std::move(rendering);
  preview.owner.empty() ? discard(preview) : expire_later(preview);
  start_next();
}

}  // namespace quire
