#include "filters/pdf/shown_strings.hpp"

#include <vector>
#include "filters/pdf_objects/used_resources.hpp"

namespace quire {
namespace {

class StringCollector final : public QPDFObjectHandle::ParserCallbacks {
 public:
  StringCollector(ShownStrings& strings, QPDFObjectHandle resources)
      : strings_(strings),
        fonts_(resources.isDictionary() ? resources.getKey("/Font") : QPDFObjectHandle::newNull()) {}

  void handleObject(QPDFObjectHandle object) override {
    if (object.isName()) name_ = object.getName();
    for (QPDFObjectHandle item : object.isArray() ? object.getArrayAsVector() : std::vector{object}) {
      if (item.isString()) strings_[font_].insert(item.getStringValue());
    }
    if (!object.isOperator()) return;
    const std::string command = object.getOperatorValue();
    if (command == "Tf") font_ = fonts_.isDictionary() ? fonts_.getKey(name_).getObjectID() : 0;
    if (command == "q") saved_.push_back(font_);
    if (command != "Q" || saved_.empty()) return;
    font_ = saved_.back();
    saved_.pop_back();
  }

  void handleEOF() override {}

 private:
  ShownStrings& strings_;
  QPDFObjectHandle fonts_;
  std::string name_;
  int font_ = 0;
  std::vector<int> saved_;
};

}  // namespace

ShownStrings find_shown_strings(QPDF& document) {
  ShownStrings strings;
  for (QPDFObjectHandle object : document.getAllObjects()) {
    QPDFObjectHandle entries = object.isStream() ? object.getDict() : object;
    if (!entries.isDictionary()) continue;
    // Forms and tiling patterns have a box, and their stream is their content.
    QPDFObjectHandle content = !object.isStream()        ? entries.getKey("/Contents")
                               : entries.hasKey("/BBox") ? object
                                                         : QPDFObjectHandle::newNull();
    if (!content.isStream() && !content.isArray()) continue;
    StringCollector collector(strings, entries.getKey("/Resources"));
    try {
      QPDFObjectHandle::parseContentStream(content, &collector);
    } catch (const std::runtime_error&) {
      continue;  // What comes after the damage will not be drawn either.
    }
  }
  return strings;
}

}  // namespace quire
