#include "daemon/console/sessions.hpp"

#include <algorithm>
#include <tuple>

#include "scheduler/state/digest.hpp"

namespace quire {
namespace {

constexpr std::size_t most_sessions = 10000;
constexpr std::chrono::hours session_time{12};
constexpr std::chrono::minutes shared_session_time{2};

}  // namespace

std::string Sessions::open(Session& session) {
  const auto now = Session::Clock::now();
  std::erase_if(sessions_, [&](const auto& each) { return each.second.ends < now; });
  if (sessions_.size() >= most_sessions) {
    // Guests go first, so that a flood of them signs nobody out.
    sessions_.erase(std::min_element(sessions_.begin(), sessions_.end(), [](const auto& a, const auto& b) {
      return std::tie(a.second.signed_in, a.second.ends) < std::tie(b.second.signed_in, b.second.ends);
    }));
  }
  std::string cookie = to_hex(random_bytes(32));
  session.id = sha256(cookie);
  session.csrf = to_hex(random_bytes(16));
  session.ends = now + session_time;
  touch(session);
  sessions_[session.id] = session;
  return cookie;
}

Session* Sessions::find(std::string_view cookie) {
  const auto found = sessions_.find(sha256(cookie));
  return found == sessions_.end() || found->second.ends < Session::Clock::now() ? nullptr : &found->second;
}

void Sessions::touch(Session& session) {
  if (session.shared) session.ends = Session::Clock::now() + shared_session_time;
}

}  // namespace quire
