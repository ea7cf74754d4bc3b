#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "filters/io/sink.hpp"

namespace quire {

/// A PDF file, written forwards. An object can be referred to long before it is written.
class ObjectFile {
 public:
  explicit ObjectFile(Sink& sink);

  int reserve();
  void put(int object, std::string_view body);
  /// `entries` is the dictionary without its brackets and /Length. If `data` holds a printer's escape, the
  /// stream is wrapped, and for that `entries` may not refer to other objects.
  void put_stream(int object, std::string_view entries, std::string_view data);
  void put_stream(int object, std::string_view entries, const CleanRange& data);
  void finish(int catalog);

 private:
  void begin(int object);
  void begin_stream(int object, std::string_view entries, std::uint64_t length);
  void end_stream();

  Sink& sink_;
  std::uint64_t start_;
  /// By object number; 0 for one that was never written.
  std::vector<std::uint64_t> offsets_{0};
};

}  // namespace quire
