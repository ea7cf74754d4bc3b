// These targets fuzz the readers of documents and of Ghostscript's output.

#include <unistd.h>

#include <fcntl.h>
#include "core/base/encoding.hpp"
#include "core/base/text.hpp"
#include "core/policy/document_format.hpp"
#include "core/policy/placeholders.hpp"
#include "core/system/files.hpp"
#include "filters/ghostscript/pauses.hpp"
#include "filters/ghostscript/program_source.hpp"
#include "filters/optimize/find_pdf.hpp"
#include "filters/optimize/printer_counts.hpp"
#include "filters/options/driver_options.hpp"
#include "filters/pcl_xl/escapes.hpp"
#include "filters/pcl_xl/job.hpp"
#include "filters/pcl_xl/outlined_text.hpp"
#include "filters/pcl_xl/tokens.hpp"
#include "filters/pdf/cmap.hpp"
#include "filters/pictures/bitmap.hpp"
#include "filters/postscript/job.hpp"
#include "filters/raster/pixels.hpp"
#include "filters/raster/row_decoder.hpp"
#include "filters/raster/scanner.hpp"
#include "filters/read/plain_text.hpp"
#include "filters/read/text_grid.hpp"
#include "overlay/draw/jpeg.hpp"
#include "overlay/draw/png.hpp"
#include "overlay/merge/csv.hpp"
#include "scheduler/audit/trace.hpp"
#include "tests/fuzz/harness.hpp"

namespace quire {
namespace {

void fuzz_raster(std::string_view bytes) {
  const Language language = bytes.starts_with("UNIR") ? Language::urf : Language::pwg_raster;
  RasterScanner scanner(language, [&](std::span<char> into) {
    const std::size_t count = bytes.copy(into.data(), 999);
    bytes.remove_prefix(count);
    return count;
  });
  while (const auto page = scanner.next()) {
    const RasterShape& shape = page->header.shape;
    RowReader reader(*page);
    std::vector<std::uint8_t> row(shape.row_bytes());
    std::vector<std::uint8_t> colors(std::size_t{3} * shape.width);
    for (const int y : {shape.height - 1, 0, shape.height / 2}) {
      decode_row(reader.find(y).encoded, shape.type, row);
      convert_row(row, shape.type, colors, 3);
    }
  }
}

void fuzz_text(std::string_view bytes) {
  require(recognise_format(bytes).offset <= bytes.size() && is_utf8(clean_text(bytes)));
  placeholders_in(bytes);
  matches_pattern(bytes.substr(0, 20), bytes);
  read_trace_code(bytes);
  const std::string text = decode_document_text(bytes, std::nullopt);
  require(is_utf8(text) && is_utf8(printable_line(text)));
  const TextGrid grid = text_grid_for(text, {595, 842}, {}, 0.6);
  require(grid.columns >= 80 && grid.rows >= 60 && grid.font_size >= 5);
}

void fuzz_driver_options(std::string_view bytes) {
  DriverOptions whole;
  DriverOptions halves;
  whole.read(bytes);
  halves.read(bytes.substr(0, bytes.size() / 2));
  halves.read(bytes.substr(bytes.size() / 2));
  require(whole.found() == halves.found());
  for (const auto& [name, value] : whole.found())
    require(value.find_first_of(" \n{}'\"\\") == std::string::npos);
}

void fuzz_cmap(std::string_view bytes) {
  CharacterMap map;
  map.read(bytes, [&](const std::string& /*name*/) { return std::string(bytes); });
  for (std::string_view rest = bytes; !rest.empty();) map.take(rest);
}

void fuzz_csv(std::string_view bytes) {
  for (const CsvRecord& record : read_csv(decode_text(bytes), {"name", "badge"}))
    require(record.values.size() == 2);
}

void fuzz_postscript(std::string_view bytes) {
  NoticeReader([](const std::vector<std::string>& fields) {
    operands_match({"[1 *]", "2.0"}, fields);
  }).take(bytes);
  const Descriptor file = make_scratch_file();
  write_all(file.get(), bytes);
  lseek(file.get(), 0, SEEK_SET);
  ProgramSource source({file.get()});
  std::string block(1000, '\0');
  std::size_t total = 0;
  while (const std::size_t count = source.read(block)) total += count;
  require(total <= bytes.size());
}

void fuzz_pcl_xl(std::string_view bytes) {
  PclXlReader reader(bytes);
  while (const auto token = reader.next()) require(token->offset < reader.stream().size());
  recode_escapes(bytes);
  const Descriptor nowhere = Descriptor::open("/dev/null", O_WRONLY);
  Sink sink(nowhere.get());
  write_pcl_xl(sink, bytes, {}, std::vector<SidePaper>(bytes.size()), {});
  write_pcl_xl(sink, with_bitmap_text(bytes, 600), {}, std::vector<SidePaper>(bytes.size()), {});
}

void fuzz_stencils(std::string_view bytes) {
  Splices splices;
  const auto stencils = std::make_shared<const Stencils>(
      transformed(restore_stencils(std::string(bytes)), {0, 1, -1, 0, 9, 9}));
  for (int page = 0; page < 2; ++page) splices.add({stencils, {}});
  const Descriptor nowhere = Descriptor::open("/dev/null", O_WRONLY);
  Sink sink(nowhere.get());
  write_pcl_xl(sink, ") HP-PCL XL;1;1\n\x48\x42", {}, {}, splices);
  write_postscript(sink, bytes, {}, {{}}, splices);
}

/// Libraries decode TIFF, WebP and HEIC, and Quire reads their properties and gathers their rows.
void fuzz_other_picture(std::string_view bytes) {
  const DocumentFormat format = recognise_format(bytes).format;
  const auto decode = format == DocumentFormat::tiff   ? decode_tiff
                      : format == DocumentFormat::webp ? decode_webp
                                                       : decode_heif;
  decode(bytes, [](const Bitmap& page) {
    require(page.pixels.size() ==
            (static_cast<std::size_t>(page.width) * page.components * page.bits + 7) / 8 * page.height);
    require(page.orientation >= 1 && page.orientation <= 8);
  });
}

/// Fuzzes the code with which the optimiser searches a printer's job.
void fuzz_wrapping(std::string_view bytes) {
  const Descriptor file = make_scratch_file();
  write_all(file.get(), bytes);
  if (const auto pdf = find_pdf(file.get())) require(pdf->start < pdf->end && pdf->end <= bytes.size());
  describe_printer_job(bytes, bytes.starts_with('%') ? Language::postscript : Language::pcl_xl);
}

/// Libraries decode the pictures, but reading their properties, applying the Exif orientation and converting
/// rows are Quire's own code.
void fuzz_picture(std::string_view bytes) {
  if (bytes.starts_with("\x89PNG")) {
    flatten_png(bytes);
    decode_png(bytes);
    return;
  }
  JpegFacts facts = examine_jpeg(bytes);
  require(facts.width > 0 && facts.height > 0 && facts.density.width >= 0);
  std::ignore = facts.upright();
  // Decoding a larger picture would only slow the fuzzer down.
  if (facts.width <= 1000 && facts.height <= 1000) decode_jpeg(bytes, facts, Size{9, 9});
}

}  // namespace

FuzzTargets document_targets() {
  return {{"raster", fuzz_raster},
          {"text", fuzz_text},
          {"csv", fuzz_csv},
          {"postscript", fuzz_postscript},
          {"pcl-xl", fuzz_pcl_xl},
          {"picture", fuzz_picture},
          {"wrapping", fuzz_wrapping},
          {"driver-options", fuzz_driver_options},
          {"cmap", fuzz_cmap},
          {"stencils", fuzz_stencils},
          {"other-picture", fuzz_other_picture}};
}

}  // namespace quire
