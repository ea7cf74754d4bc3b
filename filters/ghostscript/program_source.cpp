#include "filters/ghostscript/program_source.hpp"

#include <algorithm>
#include <sstream>
#include <utility>

#include "core/base/failure.hpp"
#include "core/system/descriptor.hpp"

namespace quire {
namespace {

constexpr std::size_t dos_header_size = 30;
constexpr std::size_t longest_first_line = 256;
/// How far an EPS file is searched for a box that it has put off to its end.
constexpr std::size_t longest_eps_search = 32 << 20;

std::uint32_t little_endian(std::string_view bytes) {
  std::uint32_t value = 0;
  for (int i = 3; i >= 0; --i) value = value << 8 | static_cast<unsigned char>(bytes[i]);
  return value;
}

std::optional<Rect> box_after(std::string_view text, std::size_t at, std::string_view comment) {
  if (at == std::string_view::npos) return std::nullopt;
  std::istringstream numbers{std::string(text.substr(at + comment.size(), 200))};
  Point low;
  Point high;
  if (!(numbers >> low.x >> low.y >> high.x >> high.y)) return std::nullopt;
  const Rect box{low.x, low.y, high.x - low.x, high.y - low.y};
  return box.width >= 1 && box.height >= 1 && box.width < 1e9 && box.height < 1e9 ? std::optional(box)
                                                                                  : std::nullopt;
}

}  // namespace

std::optional<Rect> eps_bounding_box(std::string_view text) {
  constexpr std::string_view comment = "%%BoundingBox:";
  const auto first = box_after(text, text.find(comment), comment);
  return first ? first : box_after(text, text.rfind(comment), comment);
}

ProgramSource::ProgramSource(std::vector<int> descriptors) : descriptors_(std::move(descriptors)) {
  const auto has_first_line = [&] {
    return head_.size() >= longest_first_line || head_.find_first_of("\r\n") != std::string::npos;
  };
  while ((!has_first_line() || (head_.starts_with('\xc5') && head_.size() < dos_header_size)) &&
         extend_head()) {
  }
  if (head_.starts_with("\xc5\xd0\xd3\xc6") && head_.size() >= dos_header_size) {
    std::size_t start = little_endian(std::string_view(head_).substr(4));
    left_ = little_endian(std::string_view(head_).substr(8));
    while (start >= head_.size()) {
      start -= std::exchange(head_, {}).size();
      if (!extend_head())
        throw Failure(reason::broken_document, "The EPS file ends before its PostScript starts.");
    }
    head_.erase(0, start);
    encapsulated_ = true;
  }
  encapsulated_ = encapsulated_ ||
                  head_.substr(0, std::min(head_.find_first_of("\r\n"), longest_first_line)).find("EPSF") !=
                      std::string::npos;
  if (!encapsulated_) return;
  while (head_.size() < longest_eps_search && extend_head()) {
  }
  box_ = eps_bounding_box(std::string_view(head_).substr(0, left_));
}

bool ProgramSource::extend_head() {
  std::string block(65536, '\0');
  const std::size_t count = read_descriptors(block);
  head_.append(block, 0, count);
  return count > 0;
}

std::size_t ProgramSource::read_descriptors(std::span<char> into) {
  for (; !descriptors_.empty(); descriptors_.erase(descriptors_.begin())) {
    if (const std::size_t count = read_some(descriptors_.front(), into)) return count;
  }
  return 0;
}

std::size_t ProgramSource::read(std::span<char> into) {
  if (head_taken_ == head_.size()) {
    head_.clear();
    head_taken_ = 0;
    if (left_ == 0 || !extend_head()) return 0;
  }
  const std::size_t count = head_.copy(into.data(), std::min<std::uint64_t>(into.size(), left_), head_taken_);
  head_taken_ += count;
  left_ -= count;
  return count;
}

}  // namespace quire
