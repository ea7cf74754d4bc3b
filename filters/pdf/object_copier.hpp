#pragma once

#include <qpdf/QPDFObjectHandle.hh>

#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "filters/pdf/document.hpp"
#include "filters/pdf/object_file.hpp"

namespace quire {

/// Copies objects from one document into a file, each once, and leaves their streams encoded.
class ObjectCopier {
 public:
  /// `trim` leaves out resources that a page or form lists but does not use, at the cost of reading it.
  /// `plain_cmyk` leaves out the colour profiles of CMYK, under which black ink would come out grey.
  ObjectCopier(std::shared_ptr<PdfDocument> document, ObjectFile& file, bool trim, bool plain_cmyk = false);

  /// The number of the copy of a form. A page becomes a Form XObject, which seals its graphics state off.
  int copy_form(int object, int generation);
  /// The same for a page, under a number that was reserved for it.
  void copy_page_as(int number, QPDFObjectHandle page);
  /// A value's text, with all that it refers to copied.
  std::string copy_value(const QPDFObjectHandle& value);

  [[nodiscard]] PdfDocument& document() const { return *document_; }

 private:
  void append_value(std::string& text, QPDFObjectHandle value);
  void append_direct(std::string& text, QPDFObjectHandle value);
  void append_entry(std::string& text, const std::string& key, const QPDFObjectHandle& value);
  /// `coding` has the stream's /Filter and /DecodeParms, and `entries` is the rest of its dictionary.
  void write_data(int number, std::string entries, const QPDFObjectHandle& coding, std::string_view data);
  void write_stream(int number, std::string entries, const QPDFObjectHandle& coding, QPDFObjectHandle stream);
  void append_coding(std::string& entries, QPDFObjectHandle coding);
  void write_waiting();

  std::shared_ptr<PdfDocument> document_;
  ObjectFile& file_;
  bool trim_;
  bool plain_cmyk_;
  std::unordered_map<int, int> numbers_;
  std::vector<std::pair<int, QPDFObjectHandle>> waiting_;
};

}  // namespace quire
