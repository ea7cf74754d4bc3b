#pragma once

#include <list>
#include <memory>
#include <optional>
#include <thread>

#include "core/system/files.hpp"
#include "daemon/assess/dry_run.hpp"
#include "daemon/console/preview/render.hpp"
#include "daemon/net/loop.hpp"

namespace quire {

inline constexpr std::uint64_t largest_previewed_document = 256 << 20;

struct Preview {
  enum class State { arriving, waiting, rendering, ready, failed };

  Preview(EventLoop& loop, const std::filesystem::path& scratch) : folder(scratch), timer(loop) {}

  std::string id;
  /// Nobody else can tell that it exists. Empty once it has been discarded.
  std::string owner;
  std::string host;
  State state = State::arriving;
  ScratchFolder folder;
  ChainJob job;
  /// If this is given, it runs first on the preview's thread, and makes the ticket.
  std::function<DryRun(const ChainJob&, ChainControl&)> assess;
  std::optional<DryRun> assessed;
  Rendering rendering;
  ChainControl control;
  Timer timer;
  std::jthread thread;

  [[nodiscard]] std::filesystem::path document() const { return folder.path() / "document"; }
};

constexpr auto keywords(Preview::State) {
  return spelled("arriving", "waiting", "rendering", "ready", "failed");
}

/// The previews in hand, bounded in number, in how many are rendered at once, and in lifetime.
class Previews {
 public:
  Previews(EventLoop& loop, std::filesystem::path scratch) : loop_(loop), scratch_(std::move(scratch)) {}
  ~Previews();

  /// An empty preview, which may push out the owner's oldest. Throws a Refusal if there are too many.
  std::shared_ptr<Preview> open(const std::string& owner, const std::string& host, Ticket ticket);
  /// Its document is in place.
  void submit(Preview& preview);
  /// Throws a Refusal unless the owner has such a preview.
  Preview& find(const std::string& owner, std::string_view id);
  void discard(Preview& preview);
  void discard_all(const std::string& owner);
  [[nodiscard]] std::size_t size() const { return previews_.size(); }

 private:
  void expire_later(Preview& preview);
  void start_next();
  void finish(Preview& preview, Rendering rendering);

  EventLoop& loop_;
  std::filesystem::path scratch_;
  /// Oldest first. One that is discarded while it is rendered stays until its thread has ended.
  std::list<std::shared_ptr<Preview>> previews_;
  int rendering_ = 0;
};

}  // namespace quire
