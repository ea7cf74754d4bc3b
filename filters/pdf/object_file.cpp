#include "filters/pdf/object_file.hpp"

#include <fmt/core.h>

#include "core/base/failure.hpp"
#include "filters/pdf/stream_wrapping.hpp"

namespace quire {

ObjectFile::ObjectFile(Sink& sink) : sink_(sink), start_(sink.position()) {
  sink_.write("%PDF-1.7\n%\xe2\xe3\xcf\xd3\n");
}

int ObjectFile::reserve() {
  offsets_.push_back(0);
  return static_cast<int>(offsets_.size() - 1);
}

void ObjectFile::begin(int object) {
  offsets_.at(object) = sink_.position() - start_;
  sink_.write(std::to_string(object) + " 0 obj\n");
}

void ObjectFile::put(int object, std::string_view body) {
  begin(object);
  sink_.write(body);
  sink_.write("\nendobj\n");
}

void ObjectFile::begin_stream(int object, std::string_view entries, std::uint64_t length) {
  begin(object);
  sink_.write(fmt::format("<<{}/Length {}>>\nstream\n", entries, length));
}

void ObjectFile::end_stream() {
  sink_.write("\nendstream\nendobj\n");
}

void ObjectFile::put_stream(int object, std::string_view entries, std::string_view data) {
  if (holds_escape(data)) {
    std::string wrapped;
    for (auto [key, value] :
         wrapped_dictionary(QPDFObjectHandle::parse(fmt::format("<<{}>>", entries))).getDictAsMap())
      wrapped += QPDFObjectHandle::newName(key).unparse() + ' ' + value.unparse();
    return put_stream(object, wrapped, wrapped_data(data));
  }
  begin_stream(object, entries, data.size());
  sink_.write(data);
  end_stream();
}

void ObjectFile::put_stream(int object, std::string_view entries, const CleanRange& data) {
  begin_stream(object, entries, data.length());
  sink_.copy(data);
  end_stream();
}

void ObjectFile::finish(int catalog) {
  for (std::size_t object = 1; object < offsets_.size(); ++object) {
    if (offsets_[object] == 0) put(static_cast<int>(object), "null");
  }
  const std::uint64_t table = sink_.position() - start_;
  if (table > 9'999'999'999)
    throw Failure(reason::unprintable, "The PDF for the printer would be past the format's limit of 10 GB.");
  sink_.write(fmt::format("xref\n0 {}\n0000000000 65535 f \n", offsets_.size()));
  for (std::size_t object = 1; object < offsets_.size(); ++object)
    sink_.write(fmt::format("{:010} 00000 n \n", offsets_[object]));
  sink_.write(fmt::format("trailer\n<</Size {}/Root {} 0 R>>\nstartxref\n{}\n%%EOF\n", offsets_.size(),
                          catalog, table));
}

}  // namespace quire
