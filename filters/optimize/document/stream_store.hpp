#pragma once

#include <cstdint>
#include <memory>
#include <qpdf/QPDFObjectHandle.hh>
#include <string_view>

#include "core/system/descriptor.hpp"

struct libdeflate_compressor;

namespace quire {

/// Keeps new stream data, compressed, in a scratch file until the document is written.
class StreamStore {
 public:
  struct Entry {
    std::uint64_t offset = 0;
    std::size_t size = 0;
    bool compressed = false;
  };

  StreamStore();

  Entry put(std::string_view data);
  /// Makes the entry the stream's data. The store has to outlive the writing.
  void attach(const Entry& entry, QPDFObjectHandle stream) const;

 private:
  Descriptor file_;
  std::uint64_t size_ = 0;
  std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor_;
};

}  // namespace quire
