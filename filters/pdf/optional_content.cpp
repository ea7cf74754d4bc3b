#include "filters/pdf/optional_content.hpp"

#include <qpdf/QPDF.hh>

#include <set>

namespace quire {
namespace {

QPDFObjectHandle follow(QPDFObjectHandle from, std::initializer_list<const char*> keys) {
  for (const char* key : keys) from = from.isDictionary() ? from.getKey(key) : QPDFObjectHandle::newNull();
  return from;
}

std::vector<QPDFObjectHandle> items_of(QPDFObjectHandle array) {
  return array.isArray() ? array.getArrayAsVector() : std::vector<QPDFObjectHandle>{};
}

std::set<int> members_of(const QPDFObjectHandle& array) {
  std::set<int> numbers;
  for (auto& item : items_of(array)) numbers.insert(item.getObjectID());
  return numbers;
}

}  // namespace

// Each layer's state for printing is settled here, since printers differ in whether they work it out.
void OptionalContent::add(ObjectCopier& copier) {
  const QPDFObjectHandle properties = follow(copier.document().objects().getRoot(), {"/OCProperties"});
  const bool off_by_default = follow(properties, {"/D", "/BaseState"}).isNameAndEquals("/OFF");
  const auto on = members_of(follow(properties, {"/D", "/ON"}));
  const auto off = members_of(follow(properties, {"/D", "/OFF"}));
  for (auto& group : items_of(follow(properties, {"/OCGs"}))) {
    if (!group.isIndirect() || !group.isDictionary()) continue;
    bool hidden = off.contains(group.getObjectID()) || (off_by_default && !on.contains(group.getObjectID()));
    if (QPDFObjectHandle state = follow(group, {"/Usage", "/Print", "/PrintState"}); state.isName())
      hidden = state.getName() == "/OFF";
    const std::string reference = copier.copy_value(group) + " ";
    groups_ += reference;
    if (hidden) hidden_ += reference;
  }
}

std::string OptionalContent::catalog_entry() const {
  return groups_.empty() ? "" : "/OCProperties<</OCGs[" + groups_ + "]/D<</OFF[" + hidden_ + "]>>>>";
}

}  // namespace quire
