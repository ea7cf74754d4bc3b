#include "daemon/ipp/inflate.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include "scheduler/access/caller.hpp"
#include "scheduler/access/refusal.hpp"

namespace quire {
namespace {

constexpr std::size_t piece_bytes = 256 << 10;

/// RFC 8011 means bare deflate, but some clients wrap it as RFC 1950 does.
bool has_zlib_header(std::string_view bytes) {
  const auto first = static_cast<unsigned char>(bytes[0]);
  return (first & 0x8f) == Z_DEFLATED && (first << 8 | static_cast<unsigned char>(bytes[1])) % 31 == 0;
}

}  // namespace

InflatedBody::InflatedBody(EventLoop& loop, Body& packed, bool gzip)
    : loop_(loop), packed_(packed), gzip_(gzip), stream_(new z_stream{}, [](z_stream* stream) {
        inflateEnd(stream);
        delete stream;
      }) {}

Task<bool> InflatedBody::refill() {
  std::string_view piece = co_await packed_.read();
  if (!started_) {
    if (piece.empty()) co_return false;
    opening_ = piece;
    if (opening_.size() < 2) opening_ += co_await packed_.read();
    piece = opening_;
    const int window = gzip_                                        ? MAX_WBITS + 16
                       : piece.size() > 1 && has_zlib_header(piece) ? MAX_WBITS
                                                                    : -MAX_WBITS;
    if (inflateInit2(stream_.get(), window) != Z_OK) throw std::bad_alloc();
    output_.resize(piece_bytes);
    started_ = true;
  }
  stream_->next_in = reinterpret_cast<const Bytef*>(piece.data());
  stream_->avail_in = static_cast<uInt>(piece.size());
  co_return !piece.empty();
}

Task<std::string_view> InflatedBody::read() {
  for (;;) {
    if (stream_->avail_in == 0 && !output_was_full_) {
      const bool more = co_await refill();
      if (!more && (at_end_ || !started_)) co_return std::string_view();
      if (!more) throw Refusal(Denial::bad_compression, "The compressed document is cut short.");
    }
    // A gzip file may have several members.
    if (at_end_) inflateReset(stream_.get());
    stream_->next_out = reinterpret_cast<Bytef*>(output_.data());
    stream_->avail_out = static_cast<uInt>(output_.size());
    int status = Z_OK;
    // One piece of input can make a thousand of output, and other clients must have their turns between.
    co_await loop_.off_thread(Lane::disk, [&] { status = inflate(stream_.get(), Z_NO_FLUSH); });
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
      throw Refusal(Denial::bad_compression,
                    "The document is not compressed in the way that the request says.");
    at_end_ = status == Z_STREAM_END;
    output_was_full_ = !at_end_ && stream_->avail_out == 0;
    const std::size_t count = output_.size() - stream_->avail_out;
    if (count > 0) co_return std::string_view(output_.data(), count);
  }
}

}  // namespace quire
