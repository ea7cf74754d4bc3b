#pragma once

#include <deque>
#include <functional>
#include "core/ticket/report.hpp"

namespace quire {

/// Works out how much of one part of a job its printer has been given, and reports each increase.
class SideCounter {
 public:
  /// `copies` is how many of each side the printer is to make.
  SideCounter(int copies, std::function<void(const Counts&)> report)
      : copies_(copies), report_(std::move(report)) {}

  /// An earlier attempt has reported this much already.
  void resume_from(const Counts& given) {
    reported_ = {given.pages, given.impressions / copies_, given.sheets / copies_};
  }
  /// A filter has written output that holds whole sides up to this place.
  void side_written(const SideEnd& end) { written_.push_back(end); }
  /// The printer has this many bytes of the part.
  void bytes_taken(std::uint64_t bytes);
  /// The printer has the whole part, which holds this.
  void all_taken(const Counts& total);

 private:
  int copies_;
  std::function<void(const Counts&)> report_;
  std::deque<SideEnd> written_;
  Counts reported_;
};

}  // namespace quire
