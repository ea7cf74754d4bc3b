#pragma once

#include <string_view>

#include "core/system/descriptor.hpp"

namespace quire {

/// A whole file, readable as memory.
class MappedFile {
 public:
  explicit MappedFile(Descriptor file);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  [[nodiscard]] int fd() const { return file_.get(); }
  [[nodiscard]] std::string_view bytes() const { return bytes_; }
  /// Keeps a large file from counting as this process's memory: reading a byte can map megabytes around it.
  /// The bytes stay readable.
  void let_go() const;

 private:
  Descriptor file_;
  std::string_view bytes_;
};

}  // namespace quire
