#pragma once

#include <vector>
#include "core/system/descriptor.hpp"
#include "daemon/net/http.hpp"
#include "daemon/net/loop.hpp"

namespace quire {

/// A document that is in a file, read as if it were being uploaded.
class FileBody final : public Body {
 public:
  /// The file has to outlive this.
  FileBody(EventLoop& loop, const Descriptor& file) : loop_(loop), file_(file) {}

  Task<std::string_view> read() override;

 private:
  EventLoop& loop_;
  const Descriptor& file_;
  std::uint64_t offset_ = 0;
  std::vector<char> piece_ = std::vector<char>(256 << 10);
};

}  // namespace quire
