#pragma once

#include <cstring>

namespace quire {

/// A field that libcups copied from outside need not hold any of its enum's values, and must not be loaded as
/// one.
template <class Enum>
unsigned raw_value(const Enum& field) {
  static_assert(sizeof field == sizeof(unsigned));
  unsigned value = 0;
  std::memcpy(&value, &field, sizeof value);
  return value;
}

}  // namespace quire
