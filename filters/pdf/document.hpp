#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "filters/io/mapped_file.hpp"
#include "filters/sheet/page.hpp"

class QPDF;
class QPDFObjectHandle;

namespace quire {

class MissingFonts;

/// An open PDF. Its file is never changed, and objects are parsed only when they are needed.
class PdfDocument : public std::enable_shared_from_this<PdfDocument> {
 public:
  /// `offset` is that of "%PDF-". Throws a Failure if the document is damaged beyond repair, needs a
  /// password that is not among `passwords`, or forbids printing.
  static std::shared_ptr<PdfDocument> open(Descriptor file, std::size_t offset = 0,
                                           const std::vector<std::string>& passwords = {});
  PdfDocument(Descriptor file, std::size_t offset);
  ~PdfDocument();

  [[nodiscard]] int page_count() const { return static_cast<int>(pages_.size()); }
  /// Upright, cropped and at its physical size, with the annotations and form fields that print.
  /// Without a typesetter, fields that have no appearance of their own are left out.
  Page page(int index, const Typesetter* typesetter);
  /// /Rotate in clockwise quarters, from 0 to 3.
  [[nodiscard]] int rotation(int index);
  void set_rotation(int index, int quarters);
  /// A name that the page's dictionary has under `key`, without its slash.
  [[nodiscard]] std::string page_name_entry(int index, const std::string& key);

  /// Whether the pages only stand in for a form that a viewer lays out from XFA.
  [[nodiscard]] bool is_dynamic_form();
  /// Embeds a replacement in a composite font that has no program.
  void supply_font(const QPDFObjectHandle& font);

  [[nodiscard]] QPDF& objects() { return *objects_; }
  [[nodiscard]] const MappedFile& file() const { return file_; }
  /// A stream's encoded bytes where they lie in `file()`, unless they are encrypted or their length is wrong.
  [[nodiscard]] std::optional<std::string_view> stored_bytes(QPDFObjectHandle stream) const;

 private:
  void unlock(const std::vector<std::string>& passwords);
  void collect_pages();
  QPDFObjectHandle page_object(int index);

  MappedFile file_;
  std::string_view bytes_;
  std::unique_ptr<QPDF> objects_;
  std::unique_ptr<MissingFonts> missing_fonts_;
  bool encrypted_ = false;
  std::vector<std::pair<int, int>> pages_;
};

/// The rectangle in a PDF array, with its corners in order; empty if it is not one.
Rect pdf_rectangle(QPDFObjectHandle array);

/// The crop box within the media box.
Rect visible_box(QPDFObjectHandle page);

}  // namespace quire
