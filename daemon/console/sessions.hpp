#pragma once

#include <chrono>
#include <map>
#include <string>

namespace quire {

struct Session {
  using Clock = std::chrono::steady_clock;

  /// The hash of its cookie.
  std::string id;
  std::string name;
  /// Otherwise it is a guest's, whose name is only claimed.
  bool signed_in = false;
  /// The built-in account's password hash at sign-in, so that a change of either ends the session.
  std::string account_hash;
  bool encrypted = false;
  /// On a device that others use too, such as one beside the printer.
  bool shared = false;
  /// Every request that changes something must repeat it in a header.
  std::string csrf;
  Clock::time_point ends;
};

/// Who is signed in to the console. Nothing is stored, so a restart signs everyone out.
class Sessions {
 public:
  /// Fills in `id`, `csrf` and `ends`, and returns the cookie's value.
  std::string open(Session& session);
  /// Null if there is none, or if it has ended.
  Session* find(std::string_view cookie);
  /// Its person has done something. Looking does not count, since an open page looks by itself.
  static void touch(Session& session);
  void close(const std::string& id) { sessions_.erase(id); }

 private:
  std::map<std::string, Session> sessions_;
};

}  // namespace quire
