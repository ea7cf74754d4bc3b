#include "scheduler/jobs/time.hpp"

#include <array>
#include <ctime>

namespace quire {

std::string iso_time(Time time) {
  const std::time_t seconds = time.time_since_epoch().count();
  std::tm parts{};
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&seconds, &parts))};
}

}  // namespace quire
