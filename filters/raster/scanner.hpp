#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "filters/raster/stored_page.hpp"

namespace quire {

/// Walks a raster stream, page by page, and decodes no pixel.
class RasterScanner {
 public:
  /// Gives the stream's next bytes, as few as it has; 0 at its end.
  using Read = std::function<std::size_t(std::span<char>)>;

  /// A stream that lies in a file, from `offset` on. Its pages point into that file.
  RasterScanner(Language language, std::shared_ptr<const Descriptor> file, std::uint64_t offset);
  /// A stream that is still arriving. Each page is kept in a temporary file of its own.
  RasterScanner(Language language, Read read);

  /// Returns as soon as the page's last row is in. Throws a Failure if the stream is damaged or cut short.
  std::optional<RasterPage> next();

 private:
  [[nodiscard]] ConstRow unread() const;
  bool read_more();
  bool have(std::size_t count);
  void keep_what_was_read();
  void scan_rows(RasterPage& page);

  Language language_;
  Read read_;
  std::shared_ptr<const Descriptor> file_;
  bool arriving_ = false;
  bool started_ = false;
  std::string buffer_;
  /// In `buffer_`: the first byte that is not in `file_` yet, the next to scan, and the end.
  std::size_t kept_ = 0;
  std::size_t at_ = 0;
  std::size_t end_ = 0;
  /// Of `at_`, in `file_`.
  std::uint64_t offset_ = 0;
};

}  // namespace quire
