#include "filters/pdf_objects/entry.hpp"

namespace quire {

QPDFObjectHandle entry_of(QPDFObjectHandle object, const std::string& key) {
  if (object.isStream()) object = object.getDict();
  return object.isDictionary() && !key.empty() ? object.getKey(key) : QPDFObjectHandle::newNull();
}

}  // namespace quire
