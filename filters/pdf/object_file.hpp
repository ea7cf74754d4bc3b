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
  /// `entries` is the dictionary without its brackets and /Length.
  void put_stream(int object, std::string_view entries, std::string_view data);
  /// The caller writes the data to `sink()`, then calls `end_stream`. `length` is a number or a reference.
  void begin_stream(int object, std::string_view entries, std::string_view length);
  void end_stream();
  void finish(int catalog);

  [[nodiscard]] Sink& sink() { return sink_; }

 private:
  void begin(int object);

  Sink& sink_;
  std::uint64_t start_;
  /// By object number; 0 for one that was never written.
  std::vector<std::uint64_t> offsets_{0};
};

}  // namespace quire
