#include "filters/optimize/find_pdf.hpp"

#include <algorithm>
#include <string>

#include "core/system/files.hpp"

namespace quire {
namespace {

/// How far from the ends of the input the PDF may start and stop.
constexpr std::uint64_t longest_wrapping = 1 << 16;

std::string text_at(int file, std::uint64_t offset) {
  std::string text(longest_wrapping, '\0');
  text.resize(read_at(file, offset, text));
  return text;
}

}  // namespace

std::optional<PdfExtent> find_pdf(int input) {
  const std::uint64_t size = file_size(input);
  const std::string head = text_at(input, 0);
  // A job's title in a PJL command may hold anything, so after PJL the PDF has to start a line.
  const auto line = head.find("@PJL") < head.find("%PDF-") ? head.find("\n%PDF-") : 0;
  const auto start = head.find("%PDF-", line);
  if (start == std::string::npos) return {};
  const std::uint64_t tail_start = size - std::min(size - start, longest_wrapping);
  const std::string tail = text_at(input, tail_start);
  const auto mark = tail.rfind("%%EOF", tail.find("\x1b%-12345X", tail.rfind("\nstartxref")));
  if (mark == std::string::npos) return PdfExtent{start, size};
  return PdfExtent{start, tail_start + std::min(tail.find_first_not_of("\r\n", mark + 5), tail.size())};
}

}  // namespace quire
