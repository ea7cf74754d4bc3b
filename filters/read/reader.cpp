#include "filters/read/reader.hpp"

#include <fmt/core.h>

#include "core/ticket/report.hpp"
#include "filters/pdf/document.hpp"
#include "filters/raster/scan_ahead.hpp"

namespace quire {
namespace {

Reader read_pdf(Input input, const ReadContext& context) {
  const auto document =
      PdfDocument::open(input.take_file(), input.offset(), context.ticket.document_passwords);
  if (document->is_dynamic_form()) {
    report_warning(
        "The PDF is a dynamic XFA form, which only Adobe's programs can lay out, so the pages that it has "
        "for "
        "other programs printed in its place. Print it from Adobe Reader to get the form.");
  }
  return [document, typesetter = &context.typesetter, next = 0]() mutable {
    return next < document->page_count() ? std::optional(document->page(next++, typesetter)) : std::nullopt;
  };
}

Page page_of_raster(RasterPage stored) {
  const auto [shape, flips] = stored.header;
  const Size size = shape.size();
  if (std::max(size.width, size.height) > largest_page_side) {
    throw Failure(reason::unprintable,
                  "A raster page is too large: its pixels and resolution make it more than 20 m long.");
  }
  const Matrix place{flips.across ? -size.width : size.width,
                     0,
                     0,
                     flips.down ? -size.height : size.height,
                     flips.across ? size.width : 0,
                     flips.down ? size.height : 0};
  const Layer layer{std::make_shared<const RasterPage>(std::move(stored)), place, Rect::of(size)};
  return {.size = size, .layers = [layer] { return std::vector{layer}; }, .oriented = true};
}

Reader read_raster(Input input, const ReadContext& context) {
  const Language language = input.format() == DocumentFormat::urf ? Language::urf : Language::pwg_raster;
  const auto pages_of = [](auto scanner) -> Reader {
    return [scanner] {
      auto stored = scanner->next();
      return stored ? std::optional(page_of_raster(std::move(*stored))) : std::nullopt;
    };
  };
  if (input.arriving() && context.page_by_page) {
    const auto source = std::make_shared<Input>(std::move(input));
    return pages_of(std::make_shared<RasterScanner>(
        language, [source](std::span<char> into) { return source->read(into); }));
  }
  return pages_of(std::make_shared<ScanAhead>(
      RasterScanner(language, std::make_shared<const Descriptor>(input.take_file()), input.offset())));
}

}  // namespace

Reader open_reader(Input input, const ReadContext& context) {
  switch (input.format()) {
    case DocumentFormat::pdf:
      return read_pdf(std::move(input), context);
    case DocumentFormat::postscript:
      return read_postscript(std::move(input), context);
    case DocumentFormat::pwg_raster:
    case DocumentFormat::urf:
      return read_raster(std::move(input), context);
    case DocumentFormat::jpeg:
    case DocumentFormat::png:
    case DocumentFormat::tiff:
    case DocumentFormat::webp:
    case DocumentFormat::heic:
      return read_picture(std::move(input), context);
    case DocumentFormat::text:
      return read_text(std::move(input), context);
    case DocumentFormat::pcl:
    case DocumentFormat::pcl_xl:
      throw Failure(reason::unknown_format,
                    fmt::format("The document is {}, which cannot be marked. Add the printer without a "
                                "driver, or with a PostScript one.",
                                input.format() == DocumentFormat::pcl ? "PCL" : "PCL XL (PCL 6)"));
    case DocumentFormat::unknown:
      break;
  }
  if (input.head().empty()) throw Failure(reason::broken_document, "The document is empty.");
  throw Failure(reason::unknown_format,
                "The document's format is not supported. Send PDF, PostScript, PWG or Apple raster, JPEG, "
                "PNG, TIFF, WebP, HEIC or plain text.");
}

}  // namespace quire
