#pragma once

#include <memory>
#include <string>

#include "daemon/net/http.hpp"
#include "daemon/net/loop.hpp"

struct z_stream_s;

namespace quire {

/// A compressed body, unpacked a piece at a time: gzip, or deflate with or without zlib's wrapper.
/// Reading throws a Refusal if the data is damaged or cut short.
class InflatedBody final : public Body {
 public:
  InflatedBody(EventLoop& loop, Body& packed, bool gzip);
  Task<std::string_view> read() override;

 private:
  Task<bool> refill();

  EventLoop& loop_;
  Body& packed_;
  bool gzip_;
  std::unique_ptr<z_stream_s, void (*)(z_stream_s*)> stream_;
  std::string opening_;
  std::string output_;
  bool started_ = false;
  bool at_end_ = false;
  /// zlib may hold more output, even with no input left.
  bool output_was_full_ = false;
};

}  // namespace quire
