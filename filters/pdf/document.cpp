#include "filters/pdf/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <qpdf/QPDF.hh>
#include <qpdf/QPDFExc.hh>
#include <set>

#include <qpdf/QUtil.hh>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/policy/limits.hpp"
#include "filters/pdf/annotations.hpp"
#include "filters/pdf/missing_fonts.hpp"

namespace quire {
namespace {

/// What viewers assume of a page with no usable box.
constexpr Rect letter_box{0, 0, 612, 792};

Failure damaged_pdf(std::string_view detail) {
  return {reason::broken_document, fmt::format("The PDF is damaged: {}.", detail)};
}

/// Older PDFs take a password in a code page, and clients send UTF-8.
std::vector<std::string> spellings_of(const std::vector<std::string>& passwords) {
  std::vector<std::string> spellings;
  for (const auto& password : passwords) {
    for (auto& spelling : QUtil::possible_repaired_encodings(password))
      spellings.push_back(std::move(spelling));
  }
  return spellings;
}

/// A repaired file that lacks what its pages point to was cut short, and would print blank pages.
bool lost_its_content(QPDFObjectHandle page) {
  const auto entries = page.getDictAsMap();
  if (!entries.contains("/Contents")) return false;
  QPDFObjectHandle contents = entries.at("/Contents");
  auto parts = contents.isArray() ? contents.getArrayAsVector() : std::vector{contents};
  return std::any_of(parts.begin(), parts.end(),
                     [](QPDFObjectHandle part) { return part.isIndirect() && part.isNull(); });
}

}  // namespace

Rect pdf_rectangle(QPDFObjectHandle array) {
  if (!array.isRectangle()) return {};
  const auto corners = array.getArrayAsRectangle();
  const Rect rect{corners.llx, corners.lly, corners.urx - corners.llx, corners.ury - corners.lly};
  return std::abs(rect.x) < 1e9 && std::abs(rect.y) < 1e9 && rect.width < 1e12 && rect.height < 1e12 ? rect
                                                                                                     : Rect{};
}

Rect visible_box(QPDFObjectHandle page) {
  const auto usable = [](const Rect& box) { return box.width >= 0.01 && box.height >= 0.01; };
  Rect media = pdf_rectangle(page.getKey("/MediaBox"));
  if (!usable(media)) media = letter_box;
  const Rect cropped = pdf_rectangle(page.getKey("/CropBox")).intersect(media);
  return usable(cropped) ? cropped : media;
}

PdfDocument::PdfDocument(Descriptor file, std::size_t offset)
    : file_(std::move(file)), bytes_(file_.bytes().substr(offset)) {}

PdfDocument::~PdfDocument() = default;

void PdfDocument::unlock(const std::vector<std::string>& passwords) {
  // A document that needs no password still opens when the job has one for another.
  for (std::size_t index = 0; index <= passwords.size(); ++index) {
    objects_ = std::make_unique<QPDF>();
    objects_->setSuppressWarnings(true);
    try {
      return objects_->processMemoryFile("document", bytes_.data(), bytes_.size(),
                                         index < passwords.size() ? passwords[index].c_str() : "");
    } catch (const QPDFExc& error) {
      if (error.getErrorCode() != qpdf_e_password) throw;
    }
  }
  throw Failure(
      reason::needs_password,
      passwords.empty()
          ? "The PDF needs a password. Send it as document-password, or print the file from a viewer."
          : "The password that came with the job does not open the PDF.");
}

std::shared_ptr<PdfDocument> PdfDocument::open(Descriptor file, std::size_t offset,
                                               const std::vector<std::string>& passwords) {
  auto document = std::make_shared<PdfDocument>(std::move(file), offset);
  try {
    document->unlock(spellings_of(passwords));
    QPDF& objects = document->objects();
    document->encrypted_ = objects.isEncrypted();
    if (!objects.allowPrintLowRes() && (passwords.empty() || !objects.ownerPasswordMatched()))
      throw Failure(reason::not_permitted, "The PDF's permissions forbid printing it.");
    document->collect_pages();
  } catch (const QPDFExc& error) {
    throw damaged_pdf(error.getMessageDetail());
  }
  return document;
}

bool PdfDocument::is_dynamic_form() {
  QPDFObjectHandle root = objects_->getRoot();
  QPDFObjectHandle form = root.getKey("/AcroForm");
  if (!form.isDictionary() || !form.hasKey("/XFA")) return false;
  QPDFObjectHandle fields = form.getKey("/Fields");
  return (root.getKey("/NeedsRendering").isBool() && root.getKey("/NeedsRendering").getBoolValue()) ||
         (page_count() == 1 && (!fields.isArray() || fields.getArrayNItems() == 0));
}

void PdfDocument::supply_font(const QPDFObjectHandle& font) {
  if (!missing_fonts_) missing_fonts_ = std::make_unique<MissingFonts>(*objects_);
  missing_fonts_->supply(font);
}

// qpdf's own walk recurses, and copies what is inherited into every page.
void PdfDocument::collect_pages() {
  const bool repaired = objects_->anyWarnings();
  QPDFObjectHandle root = objects_->getRoot().getKey("/Pages");
  if (!root.isDictionary()) throw damaged_pdf("it has no list of pages");
  std::set<QPDFObjGen> branches;
  for (std::vector<QPDFObjectHandle> waiting{root}; !waiting.empty();) {
    QPDFObjectHandle node = waiting.back();
    waiting.pop_back();
    QPDFObjectHandle kids = node.getKey("/Kids");
    if (!kids.isArray()) {
      if (node.getKey("/Type").isNameAndEquals("/Pages")) continue;
      if (repaired && lost_its_content(node))
        throw damaged_pdf(fmt::format("page {} is missing its content", pages_.size() + 1));
      if (!node.isIndirect()) node = objects_->makeIndirectObject(node);
      pages_.emplace_back(node.getObjectID(), node.getGeneration());
      continue;
    }
    for (const QPDFObjectHandle& part : {node, kids}) {
      if (part.isIndirect() && !branches.insert(part.getObjGen()).second)
        throw damaged_pdf("its list of pages is a loop");
    }
    auto children = kids.getArrayAsVector();
    std::reverse(children.begin(), children.end());
    for (QPDFObjectHandle& child : children) {
      if (!child.isDictionary() && repaired) throw damaged_pdf("some of its pages are missing");
      if (!child.isDictionary()) continue;
      for (const char* key : {"/Resources", "/MediaBox", "/CropBox", "/Rotate"}) {
        if (node.hasKey(key) && !child.hasKey(key)) child.replaceKey(key, node.getKey(key));
      }
      waiting.push_back(child);
      if (waiting.size() % 16 == 0) file_.let_go();
    }
  }
}

QPDFObjectHandle PdfDocument::page_object(int index) {
  return objects_->getObject(pages_.at(index).first, pages_.at(index).second);
}

int PdfDocument::rotation(int index) {
  QPDFObjectHandle rotate = page_object(index).getKey("/Rotate");
  const double degrees = rotate.isNumber() ? std::fmod(rotate.getNumericValue(), 360) : 0;
  return std::fmod(degrees, 90) == 0 ? (static_cast<int>(degrees / 90) + 4) % 4 : 0;
}

void PdfDocument::set_rotation(int index, int quarters) {
  page_object(index).replaceKey("/Rotate", QPDFObjectHandle::newInteger(90LL * quarters));
}

std::string PdfDocument::page_name_entry(int index, const std::string& key) {
  QPDFObjectHandle entry = page_object(index).getKey(key);
  return entry.isName() ? entry.getName().substr(1) : "";
}

Page PdfDocument::page(int index, const Typesetter* typesetter) {
  QPDFObjectHandle object = page_object(index);
  const Rect box = visible_box(object);
  QPDFObjectHandle user_unit = object.getKey("/UserUnit");
  const double unit =
      user_unit.isNumber() && user_unit.getNumericValue() >= 0.001 ? user_unit.getNumericValue() : 1;
  const Size unturned{box.width * unit, box.height * unit};
  if (std::max(unturned.width, unturned.height) > largest_page_side) {
    throw Failure(reason::unprintable,
                  fmt::format("A page is too large: {:.0f} m long, and the limit is {:.0f} m.",
                              std::max(unturned.width, unturned.height) / points_per_millimetre / 1000,
                              largest_page_side / points_per_millimetre / 1000));
  }
  const int quarters = rotation(index);
  const Size size = quarters % 2 == 0 ? unturned : unturned.turned();
  const Matrix upright = Matrix::translate(-box.x, -box.y)
                             .then(Matrix::flip(box.height))
                             .then(Matrix::scale(unit, unit))
                             .then(Matrix::turn(quarters, unturned));
  return {size, [self = shared_from_this(), index, upright, size, typesetter] {
            const auto [number, generation] = self->pages_[index];
            std::vector<Layer> layers{{PdfForm{self, number, generation}, upright, Rect::of(size)}};
            for (Layer& layer : annotation_layers(self, self->page_object(index), typesetter)) {
              layers.push_back(layer.moved(upright, Rect::of(size)));
            }
            return layers;
          }};
}

std::optional<std::string_view> PdfDocument::stored_bytes(QPDFObjectHandle stream) const {
  QPDFObjectHandle length = stream.getDict().getKey("/Length");
  const auto offset = stream.getParsedOffset();
  if (encrypted_ || offset <= 0 || !length.isInteger() || length.getIntValue() < 0) return std::nullopt;
  const auto end = static_cast<std::uint64_t>(offset) + static_cast<std::uint64_t>(length.getIntValue());
  if (end > bytes_.size() || !trim(bytes_.substr(end, 16)).starts_with("endstream")) return std::nullopt;
  return bytes_.substr(offset, end - offset);
}

}  // namespace quire
