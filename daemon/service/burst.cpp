#include "daemon/service/burst.hpp"

#include "daemon/chain/standby.hpp"

namespace quire {
namespace {

constexpr std::chrono::seconds end_of_burst{1};
/// So that new fonts and libraries reach even a server that is never quiet.
constexpr std::chrono::minutes oldest_standby{1};

}  // namespace

void Burst::stand_by() {
  const auto now = std::chrono::steady_clock::now();
  if (standby_ && now - standby_since_ < oldest_standby) return;
  standby_ = start_standby();
  standby_since_ = now;
}

std::shared_ptr<const ForkServer> Burst::job_starts() {
  ++running_;
  if (running_ > 1 || quiet_.pending() || standby_) stand_by();
  return standby_;
}

void Burst::job_ended() {
  --running_;
  quiet_.after(end_of_burst, [this] {
    if (running_ == 0) standby_.reset();
  });
}

}  // namespace quire
