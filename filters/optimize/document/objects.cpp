#include "filters/optimize/document/objects.hpp"
#include "filters/pdf_objects/entry.hpp"

#include <qpdf/Pipeline.hh>

namespace quire {
namespace {

class BoundedText : public Pipeline {
 public:
  BoundedText(std::string& text, std::size_t most_bytes)
      : Pipeline("content", nullptr), text_(text), most_bytes_(most_bytes) {}

  void write(const unsigned char* data, std::size_t size) override {
    if (text_.size() + size > most_bytes_) throw std::length_error("the content is too long");
    text_.append(reinterpret_cast<const char*>(data), size);
  }
  void finish() override {}

 private:
  std::string& text_;
  std::size_t most_bytes_;
};

std::vector<double> numbers_of(QPDFObjectHandle array, std::size_t count) {
  std::vector<double> numbers;
  if (array.isArray()) {
    for (const auto& item : array.getArrayAsVector()) numbers.push_back(number_of(item));
  }
  if (numbers.size() != count) numbers.assign(count, unknown_number);
  return numbers;
}

}  // namespace

std::vector<QPDFObjectHandle> members_of(QPDFObjectHandle object) {
  if (object.isArray()) return object.getArrayAsVector();
  if (object.isStream()) object = object.getDict();
  std::vector<QPDFObjectHandle> members;
  if (object.isDictionary()) {
    for (const auto& [key, value] : object.getDictAsMap()) members.push_back(value);
  }
  return members;
}

std::string name_of(QPDFObjectHandle object) {
  return object.isName() ? object.getName() : "";
}

double number_of(QPDFObjectHandle object, double otherwise) {
  return object.isNumber() ? object.getNumericValue() : otherwise;
}

Bounds rectangle_of(const QPDFObjectHandle& object) {
  const auto numbers = numbers_of(object, 4);
  return Bounds::between({numbers[0], numbers[1]}, {numbers[2], numbers[3]});
}

Matrix matrix_of(QPDFObjectHandle object) {
  if (object.isNull()) return {};
  const auto numbers = numbers_of(object, 6);
  return {numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5]};
}

std::optional<std::string> decoded_content(QPDFObjectHandle streams, std::size_t most_bytes) {
  std::string content;
  if (!streams.isArray() && !streams.isStream() && !streams.isNull()) return {};
  for (auto stream : streams.isStream() ? std::vector{streams} : members_of(streams)) {
    if (!stream.isStream() || !entry_of(stream, "/F").isNull()) return {};
    // Renderers disagree on whether a comment runs on into the next stream.
    if (content.find('%', content.find_last_of("\r\n") + 1) != std::string::npos) return {};
    if (!content.empty()) content += '\n';
    BoundedText text(content, most_bytes);
    bool decoded = false;
    if (!stream.pipeStreamData(&text, &decoded, 0, qpdf_dl_specialized, true) || !decoded) return {};
  }
  return content;
}

}  // namespace quire
