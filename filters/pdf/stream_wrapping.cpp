#include "filters/pdf/stream_wrapping.hpp"

#include "filters/io/escape.hpp"

namespace quire {
namespace {

/// `rest` is an array, one value or null.
QPDFObjectHandle prepended(const QPDFObjectHandle& first, QPDFObjectHandle rest) {
  std::vector<QPDFObjectHandle> items{first};
  if (rest.isArray()) {
    for (const auto& item : rest.getArrayAsVector()) items.push_back(item);
  } else if (!rest.isNull()) {
    items.push_back(rest);
  }
  return QPDFObjectHandle::newArray(items);
}

}  // namespace

std::string wrapped_data(std::string_view data) {
  constexpr char end_of_data = '\x80';
  return pack_without_escapes(data) + end_of_data;
}

QPDFObjectHandle wrapped_dictionary(QPDFObjectHandle dictionary) {
  QPDFObjectHandle wrapped = dictionary.shallowCopy();
  QPDFObjectHandle filters =
      prepended(QPDFObjectHandle::newName("/RunLengthDecode"), dictionary.getKey("/Filter"));
  QPDFObjectHandle parameters = prepended(QPDFObjectHandle::newNull(), dictionary.getKey("/DecodeParms"));
  wrapped.replaceKey("/Filter", filters);
  wrapped.removeKey("/DecodeParms");
  if (filters.getArrayNItems() > 1 && parameters.getArrayNItems() > 1)
    wrapped.replaceKey("/DecodeParms", parameters);
  return wrapped;
}

}  // namespace quire
