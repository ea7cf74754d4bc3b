#include "filters/optimize/document/stream_store.hpp"

#include <libdeflate.h>

#include <qpdf/Pipeline.hh>

#include "core/base/failure.hpp"
#include "core/system/files.hpp"

namespace quire {
namespace {

constexpr int compression_level = 8;
constexpr std::string_view filter_entry = "/Filter /FlateDecode ";

}  // namespace

StreamStore::StreamStore()
    : file_(make_scratch_file()),
      compressor_(libdeflate_alloc_compressor(compression_level), libdeflate_free_compressor) {
  if (!compressor_) throw std::bad_alloc();
}

StreamStore::Entry StreamStore::put(std::string_view data) {
  std::string packed(data.size(), '\0');
  packed.resize(
      libdeflate_zlib_compress(compressor_.get(), data.data(), data.size(), packed.data(), packed.size()));
  const bool pays = !packed.empty() && packed.size() + filter_entry.size() < data.size();
  if (pays) data = packed;
  write_all(file_.get(), data);
  size_ += data.size();
  return {size_ - data.size(), data.size(), pays};
}

void StreamStore::attach(const Entry& entry, QPDFObjectHandle stream) const {
  const auto provide = [this, entry](Pipeline* out) {
    std::string data(entry.size, '\0');
    if (read_at(file_.get(), entry.offset, data) != data.size())
      throw Failure("A scratch file was cut short.");
    out->writeString(data);
    out->finish();
  };
  const QPDFObjectHandle none = QPDFObjectHandle::newNull();
  stream.replaceStreamData(provide, entry.compressed ? QPDFObjectHandle::newName("/FlateDecode") : none,
                           none);
  stream.getDict().removeKey("/DL");
}

}  // namespace quire
