#include "filters/optimize/document/duplicates.hpp"

#include <qpdf/QPDF.hh>
#include <unordered_map>

#include "filters/optimize/document/objects.hpp"
#include "filters/pdf_objects/entry.hpp"

namespace quire {
namespace {

constexpr int deepest_resource = 100;

/// Such an object means something by being itself: two layers of one name are switched separately.
bool has_identity(const QPDFObjectHandle& object) {
  const std::string type = name_of(entry_of(object, "/Type"));
  return type == "/OCG" || type == "/Page" || type == "/Pages" || type == "/Catalog" || type == "/Annot" ||
         type == "/StructElem";
}

std::string_view bytes_in(const Buffer& buffer) {
  return {reinterpret_cast<const char*>(buffer.getBuffer()), buffer.getSize()};
}

class DuplicateFinder {
 public:
  /// The first object that equals this one, once the objects within both have been shared.
  QPDFObjectHandle share(QPDFObjectHandle object, int depth) {
    if (depth > deepest_resource || has_identity(object)) return object;
    if (!object.isIndirect()) {
      share_members(object, depth);
      return object;
    }
    // An object that is met again inside itself stands for itself.
    const auto [known, fresh] = shared_.try_emplace(object.getObjGen(), object);
    if (!fresh) return known->second;
    share_members(object, depth);
    known->second = first_equal(object);
    if (known->second.getObjGen() != object.getObjGen()) ++count_;
    return known->second;
  }

  [[nodiscard]] std::size_t count() const { return count_; }

 private:
  void share_members(QPDFObjectHandle object, int depth) {
    if (object.isStream()) object = object.getDict();
    if (object.isArray()) {
      for (int index = 0; index < object.getArrayNItems(); ++index) {
        if (auto item = share(object.getArrayItem(index), depth + 1); item.isIndirect())
          object.setArrayItem(index, item);
      }
    } else if (object.isDictionary()) {
      for (const auto& key : object.getKeys()) {
        if (auto value = share(object.getKey(key), depth + 1); value.isIndirect())
          object.replaceKey(key, value);
      }
    }
  }

  static std::string description(QPDFObjectHandle object) {
    const bool is_font =
        name_of(entry_of(object, "/Type")) == "/Font" && !entry_of(object, "/BaseFont").isNull();
    if (!object.isStream() && !is_font) return object.unparseResolved();
    QPDFObjectHandle entries = (object.isStream() ? object.getDict() : object).shallowCopy();
    entries.removeKey("/Length");
    // PDF 1.0 had fonts and XObjects repeat their resource names, and some producers still do.
    if (is_font || !entry_of(object, "/Subtype").isNull()) entries.removeKey("/Name");
    return (object.isStream() ? "stream " : "") + entries.unparse();
  }

  QPDFObjectHandle first_equal(QPDFObjectHandle object) {
    const std::string text = description(object);
    const auto data = object.isStream() ? object.getRawStreamData() : std::make_shared<Buffer>();
    const std::size_t hash = std::hash<std::string>{}(text) ^ std::hash<std::string_view>{}(bytes_in(*data));
    // Only the hash is kept, so a match is read again and compared.
    QPDFObjectHandle& first = firsts_.try_emplace(hash, object).first->second;
    const bool equal = first.getObjGen() != object.getObjGen() && description(first) == text &&
                       (!object.isStream() || bytes_in(*first.getRawStreamData()) == bytes_in(*data));
    return equal ? first : object;
  }

  std::map<QPDFObjGen, QPDFObjectHandle> shared_;
  std::unordered_map<std::size_t, QPDFObjectHandle> firsts_;
  std::size_t count_ = 0;
};

}  // namespace

std::size_t share_duplicates(QPDF& document) {
  DuplicateFinder finder;
  for (QPDFObjectHandle page : document.getAllPages()) {
    if (page.hasKey("/Resources")) page.replaceKey("/Resources", finder.share(page.getKey("/Resources"), 0));
  }
  return finder.count();
}

}  // namespace quire
