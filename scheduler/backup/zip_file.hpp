#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct archive;

namespace quire {

// These wrap libarchive. ZIP is used because it has a checksum for each file and a directory at its end, so
// that a damaged or cut file is noticed. Errors are thrown as Failures.

class ZipWriter {
 public:
  explicit ZipWriter(int output);
  /// Starts a file, which `write` must then give exactly `size` bytes.
  void start_file(const std::string& name, std::uint64_t size);
  void write(std::string_view bytes);
  void finish();

 private:
  void check(bool done) const;

  std::unique_ptr<archive, int (*)(archive*)> archive_;
};

class ZipReader {
 public:
  /// `input` is a regular file.
  explicit ZipReader(int input);

  struct Entry {
    std::string name;
    std::uint64_t size = 0;
    bool is_regular_file = false;
  };
  std::optional<Entry> next_file();
  /// Returns the next piece of the current file, which is empty at its end.
  std::string_view read();

 private:
  void check(bool done) const;

  std::unique_ptr<archive, int (*)(archive*)> archive_;
  std::string block_;
};

}  // namespace quire
