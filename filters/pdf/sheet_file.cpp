#include "filters/pdf/sheet_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <qpdf/QPDF.hh>
#include <set>

#include "filters/pdf/drawn_forms.hpp"
#include "filters/pdf/figure_stencils.hpp"
#include "filters/pdf/object_copier.hpp"
#include "filters/pdf/optional_content.hpp"
#include "filters/pdf/raster_image.hpp"
#include "filters/pdf/syntax.hpp"

namespace quire {
namespace {

/// An XObject, and where it goes in the coordinates of its layer.
struct Placed {
  int object = 0;
  Matrix place;
};

/// A page while it is being put together.
struct PageDraft {
  std::string content;
  std::set<int> objects;
  std::string group;
};

}  // namespace

class SheetFile::Builder {
 public:
  Builder(Sink& sink, const SheetFileOptions& options) : options_(options), file_(sink) {}

  void add(const Side& side) {
    PageDraft page;
    for (const Layer& layer : side.layers) {
      if (!layer.clip.empty()) add_layer(page, layer, side.size);
    }
    std::string resources = "/XObject<<";
    for (const int object : page.objects) resources += fmt::format("/X{0} {0} 0 R", object);
    resources += ">>";
    if (options_.gray && !side.layers.empty()) {
      // White has no saturation, so this keeps only the lightness of what is under it.
      resources += "/ExtGState<</Gray<</BM/Saturation>>>>";
      page.content += fmt::format("/Gray gs 1 g 0 0 {} {} re f\n", pdf_number(side.size.width),
                                  pdf_number(side.size.height));
    }
    const int content = file_.reserve();
    const int number = file_.reserve();
    file_.put_stream(content, "", page.content);
    const std::string tray =
        side.tray.empty() ? "" : tray_key + QPDFObjectHandle::newName("/" + side.tray).unparse();
    file_.put(number,
              fmt::format("<</Type/Page/Parent {} 0 R/MediaBox{}/Resources<<{}>>/Contents {} 0 R{}{}>>",
                          tree_, pdf_box(Rect::of(side.size)), resources, content, page.group, tray));
    kids_ += pdf_reference(number) + "\n";
    ++count_;
  }

  void finish() {
    drawn_.finish();
    file_.put(tree_, fmt::format("<</Type/Pages/Count {}/Kids[{}]>>", count_, kids_));
    const auto duplex = spelled("Simplex", "DuplexFlipLongEdge", "DuplexFlipShortEdge");
    const int catalog = file_.reserve();
    file_.put(
        catalog,
        fmt::format("<</Type/Catalog/Pages {} 0 R/ViewerPreferences<</Duplex/{}/PrintScaling/None>>{}>>",
                    tree_, duplex.at(static_cast<std::size_t>(options_.sides)), layers_.catalog_entry()));
    file_.finish(catalog);
  }

 private:
  void add_layer(PageDraft& page, const Layer& layer, Size side) {
    const Matrix to_pdf = Matrix::flip(side.height);
    const Rect clip = to_pdf.apply(layer.clip);
    for (const Placed& placed :
         std::visit([&](const auto& content) { return objects_of(content); }, layer.content)) {
      page.objects.insert(placed.object);
      page.content += fmt::format("q {} {} {} {} re W n {} cm /X{} Do Q\n", pdf_number(clip.x),
                                  pdf_number(clip.y), pdf_number(clip.width), pdf_number(clip.height),
                                  pdf_matrix(placed.place.then(layer.place).then(to_pdf)), placed.object);
    }
    // The colour space in which a page blends stays with the page: a group on the form would make printers
    // treat every page as transparent.
    if (const auto* form = std::get_if<PdfForm>(&layer.content); form != nullptr && page.group.empty()) {
      QPDFObjectHandle source = form->document->objects().getObject(form->object, form->generation);
      if (source.isDictionary() && source.getKey("/Group").isDictionary() && !options_.gray) {
        page.group = "/Group " + copier_for(form->document).copy_value(source.getKey("/Group"));
      }
    }
  }

  ObjectCopier& copier_for(const std::shared_ptr<PdfDocument>& document) {
    const auto [entry, is_new] =
        copiers_.try_emplace(document.get(), document, file_, options_.trim_resources, options_.plain_cmyk);
    if (is_new) layers_.add(entry->second);
    return entry->second;
  }

  std::vector<Placed> objects_of(const PdfForm& form) {
    return {{copier_for(form.document).copy_form(form.object, form.generation), {}}};
  }

  /// Content that comes again, in a copy or on every page, is written once.
  template <class Shared>
  std::vector<Placed> objects_of(const std::shared_ptr<const Shared>& content) {
    auto known = written_.find(content.get());
    if (known == written_.end() || known->second.first.expired()) {
      known =
          written_
              .insert_or_assign(content.get(), std::pair{std::weak_ptr<const void>(content), write(*content)})
              .first;
    }
    return known->second.second;
  }

  std::vector<Placed> write(const PdfImage& image) {
    const int object = file_.reserve();
    file_.put_stream(object, "/Type/XObject/Subtype/Image" + image.description, image.data);
    return {{object, Matrix::flip(1)}};
  }

  std::vector<Placed> write(const RasterPage& page) {
    return {{write_raster_image(file_, page), Matrix::flip(1)}};
  }

  std::vector<Placed> write(const Drawing& drawing) {
    std::vector<Placed> parts;
    for (auto first = drawing.figures.begin(); first != drawing.figures.end();) {
      if (const Picture* picture = first->foreign()) {
        parts.push_back({foreign_picture(*picture, first->opacity), Matrix::flip(1).then(first->place)});
        ++first;
        continue;
      }
      const auto as_stencil = [&](const Figure& figure) {
        return options_.stencils && stencils_.suit(figure);
      };
      const auto end = std::find_if(first, drawing.figures.end(), [&](const Figure& figure) {
        return figure.foreign() != nullptr || as_stencil(figure) != as_stencil(*first);
      });
      const auto form = drawn_.add({first, end});
      parts.push_back({as_stencil(*first) ? with_stencils(form, {first, end}) : form.object, form.place});
      first = end;
    }
    return parts;
  }

  int with_stencils(const DrawnForms::Form& form, std::span<const Figure> figures) {
    const int outlines = file_.reserve();
    file_.put_stream(outlines, "", store_stencils(stencils_.of(figures, form.place.inverse())));
    const int outer = file_.reserve();
    file_.put_stream(
        outer,
        fmt::format("/Type/XObject/Subtype/Form/BBox{}/Resources<</XObject<</X {} 0 R>>>>{} {} 0 R",
                    pdf_box(Rect::of(form.size)), form.object, stencils_key, outlines),
        "/X Do");
    return outer;
  }

  /// The first page of a PDF logo, as a form that fills the unit square.
  int foreign_picture(const Picture& picture, double opacity) {
    int& form = pictures_[{picture.file, opacity}];
    if (form != 0) return form;
    const Page page = PdfDocument::open(Descriptor::open(picture.file, O_RDONLY))->page(0, nullptr);
    const Layer layer = page.layers().front();
    const Matrix to_unit =
        layer.place.then(Matrix::scale(1 / page.size.width, 1 / page.size.height)).then(Matrix::flip(1));
    const auto wrap = [&](int inner, const std::string& entries, const std::string& state,
                          const std::string& setup) {
      const int outer = file_.reserve();
      file_.put_stream(
          outer,
          fmt::format("/Type/XObject/Subtype/Form/BBox[0 0 1 1]{}/Resources<</XObject<</X {} 0 R>>{}>>",
                      entries, inner, state),
          setup + " /X Do");
      return outer;
    };
    const bool faint = opacity < 1;
    form = wrap(objects_of(std::get<PdfForm>(layer.content)).front().object,
                faint ? "/Group<</S/Transparency>>" : "", "", pdf_matrix(to_unit) + " cm");
    if (faint)
      form = wrap(form, "", fmt::format("/ExtGState<</G<</CA {0}/ca {0}>>>>", pdf_number(opacity)), "/G gs");
    return form;
  }

  SheetFileOptions options_;
  ObjectFile file_;
  DrawnForms drawn_{file_};
  FigureStencils stencils_;
  OptionalContent layers_;
  int tree_ = file_.reserve();
  int count_ = 0;
  std::string kids_;
  std::map<const PdfDocument*, ObjectCopier> copiers_;
  std::map<const void*, std::pair<std::weak_ptr<const void>, std::vector<Placed>>> written_;
  std::map<std::pair<std::filesystem::path, double>, int> pictures_;
};

SheetFile::SheetFile(Sink& sink, const SheetFileOptions& options)
    : builder_(std::make_unique<Builder>(sink, options)) {}

SheetFile::~SheetFile() = default;

void SheetFile::add(const Side& side) {
  builder_->add(side);
}

void SheetFile::finish() {
  builder_->finish();
}

void write_side(const Side& side, const std::filesystem::path& file) {
  const Descriptor output = Descriptor::open(file, O_WRONLY | O_CREAT | O_EXCL);
  Sink sink(output.get());
  SheetFile pdf(sink, {.trim_resources = true, .plain_cmyk = true});
  pdf.add(side);
  pdf.finish();
  sink.flush();
}

}  // namespace quire
