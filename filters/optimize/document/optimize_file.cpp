#include "filters/optimize/document/optimize_file.hpp"

#include <unistd.h>

#include <cstdio>
#include <qpdf/QPDF.hh>
#include <qpdf/QPDFExc.hh>
#include <qpdf/QPDFWriter.hh>

#include "core/base/failure.hpp"
#include "filters/optimize/document/duplicates.hpp"
#include "filters/optimize/document/stream_store.hpp"

namespace quire {
namespace {

using StdioFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

StdioFile stdio_from_start(int fd, const char* mode) {
  StdioFile file(::lseek(fd, 0, SEEK_SET) == 0 ? ::fdopen(::dup(fd), mode) : nullptr, std::fclose);
  if (!file) fail_system("open a scratch file");
  return file;
}

/// Each renderer repairs a damaged file in its own way, so our repair could change the pages.
void demand_sound(QPDF& document) {
  for (const QPDFExc& warning : document.getWarnings()) {
    const std::string& detail = warning.getMessageDetail();
    // Quartz lists unused objects in this way, and every reader takes them for null.
    if (detail.find("object has offset 0") != std::string::npos) continue;
    // Compressed data that lacks only its checksum.
    if (detail.find("output may still be valid") != std::string::npos) continue;
    throw Failure(reason::broken_document, "it is damaged (" + detail + ")");
  }
}

std::uint64_t write_document(QPDF& document, int output, qpdf_object_stream_e object_streams) {
  if (::ftruncate(output, 0) != 0) fail_system("empty a scratch file");
  const StdioFile file = stdio_from_start(output, "wb");
  QPDFWriter writer(document, "output", file.get(), false);
  writer.setDecodeLevel(qpdf_dl_none);
  writer.setObjectStreamMode(object_streams);
  writer.setDeterministicID(!document.isEncrypted());
  writer.write();
  if (std::fflush(file.get()) != 0) fail_system("write a scratch file");
  demand_sound(document);
  return file_size(output);
}

struct Attempt {
  Optimized result;
  /// There were gains, but the file grew.
  bool too_large = false;
};

Attempt attempt(int input, int output, const RewriteOptions& options) {
  const StdioFile file = stdio_from_start(input, "rb");
  StreamStore store;
  QPDF document;
  document.setSuppressWarnings(true);
  document.processFile("input", file.get(), false);
  document.pushInheritedAttributesToPage();
  demand_sound(document);
  Optimized result{.pages = document.getAllPages().size()};
  result.shared_objects = share_duplicates(document);
  result.content = rewrite_contents(document, store, options);
  const bool changed = result.content.rewritten > 0 || result.shared_objects > 0;
  // Object streams need PDF 1.5, so a file that had none gets them only if it would grow without.
  for (const auto object_streams : {qpdf_o_preserve, qpdf_o_generate}) {
    if (changed && write_document(document, output, object_streams) <= file_size(input)) return {result};
  }
  result.kept_because = changed ? "the file would be larger" : "there is nothing to gain";
  result.content.after = result.content.before;
  result.content.rewritten = result.shared_objects = 0;
  return {result, changed};
}

}  // namespace

Optimized optimize_file(int input, int output, const AttributeCosts& costs) {
  try {
    // Regrouped content can compress less well than content in reading order.
    const Attempt grouped = attempt(input, output, {costs, true});
    return grouped.too_large ? attempt(input, output, {costs, false}).result : grouped.result;
  } catch (const QPDFExc& error) {
    if (error.getErrorCode() == qpdf_e_password) throw Failure(reason::needs_password, "it needs a password");
    throw Failure(reason::broken_document, "it is damaged (" + error.getMessageDetail() + ")");
  }
}

}  // namespace quire
