#include "filters/raster/scanner.hpp"

#include <algorithm>
#include <cstring>

#include "core/base/failure.hpp"
#include "core/system/files.hpp"
#include "filters/raster/row_decoder.hpp"

namespace quire {
namespace {

constexpr std::size_t scan_block = 256 << 10;

}  // namespace

RasterScanner::RasterScanner(Language language, std::shared_ptr<const Descriptor> file, std::uint64_t offset)
    : language_(language), file_(std::move(file)), offset_(offset) {
  read_ = [fd = file_->get(), offset](std::span<char> into) mutable {
    const std::size_t count = read_at(fd, offset, into);
    offset += count;
    return count;
  };
}

RasterScanner::RasterScanner(Language language, Read read)
    : language_(language), read_(std::move(read)), arriving_(true) {}

ConstRow RasterScanner::unread() const {
  return {reinterpret_cast<const std::uint8_t*>(buffer_.data()) + at_, end_ - at_};
}

void RasterScanner::keep_what_was_read() {
  if (arriving_ && file_) write_all(file_->get(), std::string_view(buffer_).substr(kept_, at_ - kept_));
  kept_ = at_;
}

bool RasterScanner::read_more() {
  keep_what_was_read();
  std::memmove(buffer_.data(), buffer_.data() + at_, end_ - at_);
  end_ -= at_;
  kept_ = at_ = 0;
  if (buffer_.size() < end_ + scan_block / 2) buffer_.resize(end_ + scan_block);
  const std::size_t count = read_(std::span(buffer_).subspan(end_));
  end_ += count;
  return count > 0;
}

bool RasterScanner::have(std::size_t count) {
  while (end_ - at_ < count) {
    if (!read_more()) return false;
  }
  return true;
}

void RasterScanner::scan_rows(RasterPage& page) {
  const RasterShape& shape = page.header.shape;
  for (int row = 0; row < shape.height;) {
    const auto extent =
        at_ < end_ ? measure_row(unread().subspan(1), shape.row_bytes(), shape.type.unit()) : std::nullopt;
    if (!extent) {
      if (!read_more())
        throw Failure(reason::broken_document, "The raster document ends in the middle of a page.");
      continue;
    }
    if (page.stretches.empty() || row >= page.stretches.back().row + RasterPage::rows_per_stretch)
      page.stretches.push_back({row, offset_});
    row += unread()[0] + 1;
    page.irregular = page.irregular || extent->irregular || row > shape.height;
    at_ += 1 + extent->length;
    offset_ += 1 + extent->length;
  }
  page.stretches.push_back({shape.height, offset_});
}

std::optional<RasterPage> RasterScanner::next() {
  const std::size_t skipped = std::exchange(started_, true) ? 0 : stream_header_size(language_);
  const std::size_t length = skipped + page_header_size(language_);
  if (arriving_) file_.reset();
  const bool whole = have(length);
  const auto rest = std::string_view(buffer_).substr(0, end_).substr(std::min(at_ + skipped, end_));
  // Some drivers end a job with PJL, or pad it with zeros.
  if (rest.starts_with("\x1b%-12345X") ||
      (!whole && rest.find_first_not_of(std::string_view("\0\r\n\x04", 4)) == std::string_view::npos)) {
    return std::nullopt;
  }
  if (!whole)
    throw Failure(reason::broken_document, "The raster document ends in the middle of a page's header.");
  RasterPage page{read_page_header(language_, rest.substr(0, length - skipped))};
  kept_ = at_ += length;
  offset_ = arriving_ ? 0 : offset_ + length;
  if (arriving_) file_ = std::make_shared<const Descriptor>(make_scratch_file());
  page.file = file_;
  scan_rows(page);
  keep_what_was_read();
  return page;
}

}  // namespace quire
