#include "daemon/service/file_body.hpp"

namespace quire {

Task<std::string_view> FileBody::read() {
  std::size_t size = 0;
  co_await loop_.off_thread(Lane::disk, [&] { size = read_at(file_.get(), offset_, piece_); });
  offset_ += size;
  co_return std::string_view(piece_.data(), size);
}

}  // namespace quire
