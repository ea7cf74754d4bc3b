#include "filters/splice/splices.hpp"

#include <random>
#include <set>

namespace quire {
namespace {

constexpr std::size_t number_bytes = 4;

/// Six bits go into each byte, and the other two differ from one byte to the next. Run-length coding then
/// leaves the bytes as they are.
char byte_at(std::size_t position, std::size_t six_bits) {
  return static_cast<char>(position % 4 * 64 + six_bits % 64);
}

}  // namespace

Splices::Splices() {
  std::random_device source;
  while (prefix_.size() < placeholder_bytes - number_bytes) prefix_ += byte_at(prefix_.size(), source());
}

std::string Splices::add(Splice splice) {
  std::string pixels = prefix_;
  for (std::size_t digit = 0; digit < number_bytes; ++digit)
    pixels += byte_at(digit, splices_.size() >> (6 * digit));
  splices_.push_back(std::move(splice));
  return pixels;
}

const Splice* Splices::find(std::string_view bytes) const {
  const auto at = bytes.find(prefix_);
  if (at == std::string_view::npos || bytes.size() - at < placeholder_bytes) return nullptr;
  std::size_t number = 0;
  for (std::size_t digit = 0; digit < number_bytes; ++digit)
    number |= std::size_t{static_cast<unsigned char>(bytes[at + prefix_.size() + digit]) % 64U}
              << (6 * digit);
  return number < splices_.size() ? &splices_[number] : nullptr;
}

Repeats::Repeats(const Splices& splices) {
  std::set<const Stencils*> seen_marks;
  std::set<StencilShape> seen_shapes;
  for (const Splice& splice : splices.all()) {
    const auto* mark = std::get_if<std::shared_ptr<const Stencils>>(&splice.content);
    if (mark == nullptr) continue;
    if (!seen_marks.insert(mark->get()).second) {
      if (marks.try_emplace(mark->get(), marks.size()).second) marks_in_order.push_back(mark->get());
      continue;
    }
    for (const Stencil& stencil : **mark) {
      for (const PlacedShape& placed : stencil.shapes) {
        if (!seen_shapes.insert(placed.shape).second) shapes.try_emplace(placed.shape, shapes.size());
      }
    }
  }
}

}  // namespace quire
