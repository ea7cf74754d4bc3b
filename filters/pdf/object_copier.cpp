#include "filters/pdf/object_copier.hpp"

#include <algorithm>
#include <qpdf/QPDF.hh>

#include "core/base/failure.hpp"
#include "filters/pdf/stream_wrapping.hpp"
#include "filters/pdf/syntax.hpp"
#include "filters/pdf_objects/used_resources.hpp"

namespace quire {
namespace {

constexpr std::size_t large_stream = 32 << 10;

/// Following a stray reference to one of these would drag the whole document along.
bool is_structure(QPDFObjectHandle object) {
  if (!object.isDictionary()) return false;
  QPDFObjectHandle type = object.getKey("/Type");
  return type.isNameAndEquals("/Page") || type.isNameAndEquals("/Pages") || type.isNameAndEquals("/Catalog");
}

bool is_profiled_cmyk(QPDFObjectHandle space) {
  if (!space.isArray() || space.getArrayNItems() != 2 ||
      !space.getArrayItem(0).isNameAndEquals("/ICCBased") || !space.getArrayItem(1).isStream())
    return false;
  QPDFObjectHandle components = space.getArrayItem(1).getDict().getKey("/N");
  return components.isInteger() && components.getIntValue() == 4;
}

/// The first three are written anew. The rest say nothing of how a stream prints, or point outside the file.
bool is_dropped_stream_key(const std::string& key) {
  const auto keys =
      spelled("/Length", "/Filter", "/DecodeParms", "/PieceInfo", "/Metadata", "/StructParent",
              "/StructParents", "/F", "/FFilter", "/FDecodeParms", "/Ref", "/OPI", "/Alternates", "/AF");
  // A document must not pass for Quire's own marks either.
  return std::find(keys.begin(), keys.end(), key) != keys.end() || key.starts_with("/Quire");
}

/// qpdf has decrypted the bytes, so a /Crypt filter, which always comes first, must go.
void drop_crypt_filter(QPDFObjectHandle entries) {
  QPDFObjectHandle filters = entries.getKey("/Filter");
  if (filters.isNameAndEquals("/Crypt")) {
    entries.removeKey("/Filter");
    entries.removeKey("/DecodeParms");
  } else if (filters.isArray() && filters.getArrayNItems() > 0 &&
             filters.getArrayItem(0).isNameAndEquals("/Crypt")) {
    filters.eraseItem(0);
    if (entries.getKey("/DecodeParms").isArray()) entries.getKey("/DecodeParms").eraseItem(0);
  }
}

}  // namespace

ObjectCopier::ObjectCopier(std::shared_ptr<PdfDocument> document, ObjectFile& file, bool trim,
                           bool plain_cmyk)
    : document_(std::move(document)), file_(file), trim_(trim), plain_cmyk_(plain_cmyk) {}

void ObjectCopier::append_entry(std::string& text, const std::string& key, const QPDFObjectHandle& value) {
  const bool plain =
      std::all_of(key.begin() + 1, key.end(), [](unsigned char c) { return std::isalnum(c) != 0; });
  text += plain ? key : QPDFObjectHandle::newName(key).unparse();
  text += ' ';
  append_value(text, value);
}

// qpdf's parser bounds the nesting of direct objects, and so this recursion.
void ObjectCopier::append_direct(std::string& text, QPDFObjectHandle value) {
  if (plain_cmyk_ && is_profiled_cmyk(value)) {
    text += "/DeviceCMYK";
  } else if (value.isDictionary()) {
    if (value.hasKey("/DescendantFonts")) document_->supply_font(value);
    text += "<<";
    for (const auto& [key, member] : value.getDictAsMap()) append_entry(text, key, member);
    text += ">>";
  } else if (value.isArray()) {
    text += '[';
    for (const auto& item : value.getArrayAsVector()) {
      append_value(text, item);
      text += ' ';
    }
    text += ']';
  } else {
    text += value.unparseResolved();
  }
}

void ObjectCopier::append_value(std::string& text, QPDFObjectHandle value) {
  if (!value.isIndirect()) return append_direct(text, value);
  auto known = numbers_.find(value.getObjectID());
  if (known == numbers_.end()) {
    if (value.isNull() || is_structure(value)) {
      text += "null";
      return;
    }
    known = numbers_.emplace(value.getObjectID(), file_.reserve()).first;
    waiting_.emplace_back(known->second, value);
  }
  text += pdf_reference(known->second);
}

void ObjectCopier::append_coding(std::string& entries, QPDFObjectHandle coding) {
  for (const char* key : {"/Filter", "/DecodeParms"}) {
    if (coding.hasKey(key)) append_entry(entries, key, coding.getKey(key));
  }
}

void ObjectCopier::write_data(int number, std::string entries, const QPDFObjectHandle& coding,
                              std::string_view data) {
  // The file cannot wrap these streams itself, since their entries refer to other objects.
  const bool wrap = holds_escape(data);
  append_coding(entries, wrap ? wrapped_dictionary(coding) : coding);
  file_.put_stream(number, entries, wrap ? wrapped_data(data) : data);
}

void ObjectCopier::write_stream(int number, std::string entries, const QPDFObjectHandle& coding,
                                QPDFObjectHandle stream) {
  const auto stored = document_->stored_bytes(stream);
  if (!stored) {
    const auto data = stream.getRawStreamData();
    return write_data(number, std::move(entries), coding,
                      {reinterpret_cast<const char*>(data->getBuffer()), data->getSize()});
  }
  if (stored->size() < large_stream) return write_data(number, std::move(entries), coding, *stored);
  const MappedFile& source = document_->file();
  if (const auto clean =
          CleanRange::search(source.fd(), stored->data() - source.bytes().data(), stored->size())) {
    append_coding(entries, coding);
    file_.put_stream(number, entries, *clean);
  } else {
    write_data(number, std::move(entries), coding, *stored);
  }
  source.let_go();
}

void ObjectCopier::write_waiting() {
  while (!waiting_.empty()) {
    auto [number, object] = waiting_.back();
    waiting_.pop_back();
    std::string text;
    if (!object.isStream()) {
      append_direct(text, object);
      file_.put(number, text);
      continue;
    }
    QPDFObjectHandle entries = object.getDict();
    if (!document_->stored_bytes(object)) drop_crypt_filter(entries = entries.shallowCopy());
    for (const auto& [key, value] : entries.getDictAsMap()) {
      if (!is_dropped_stream_key(key))
        append_entry(text, key, trim_ && key == "/Resources" ? used_resources(value, object) : value);
    }
    write_stream(number, text, entries, object);
  }
}

std::string ObjectCopier::copy_value(const QPDFObjectHandle& value) {
  std::string text;
  append_value(text, value);
  write_waiting();
  return text;
}

void ObjectCopier::copy_page_as(int number, QPDFObjectHandle page) {
  QPDFObjectHandle contents = page.getKey("/Contents");
  if (contents.isArray() && contents.getArrayNItems() == 1) contents = contents.getArrayItem(0);
  QPDFObjectHandle resources = page.getKey("/Resources");
  if (!resources.isDictionary()) resources = QPDFObjectHandle::newDictionary();
  std::string entries = "/Type/XObject/Subtype/Form/BBox" + pdf_box(visible_box(page));
  append_entry(entries, "/Resources", trim_ ? used_resources(resources, contents) : resources);
  if (contents.isStream() && document_->stored_bytes(contents)) {
    write_stream(number, entries, contents.getDict(), contents);
  } else {
    // A form has one stream, and a page's several may part in the middle of an operation.
    const auto content = decoded_content(contents);
    if (!content)
      throw Failure(reason::broken_document,
                    "The PDF is damaged: a page's content is in an unknown encoding.");
    write_data(number, entries, QPDFObjectHandle::parse("<</Filter/FlateDecode>>"), deflate_bytes(*content));
  }
  write_waiting();
}

int ObjectCopier::copy_form(int object, int generation) {
  if (const auto known = numbers_.find(object); known != numbers_.end()) return known->second;
  QPDFObjectHandle form = document_->objects().getObject(object, generation);
  if (form.isStream()) {
    copy_value(form);
    return numbers_.at(object);
  }
  const int number = file_.reserve();
  copy_page_as(number, form);
  return numbers_[object] = number;
}

}  // namespace quire
