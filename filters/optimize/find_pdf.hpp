#pragma once

#include <cstdint>
#include <optional>

namespace quire {

struct PdfExtent {
  std::uint64_t start = 0;
  std::uint64_t end = 0;
};

/// Where the PDF lies in a regular file that may wrap it in PJL. Nothing if there is none.
std::optional<PdfExtent> find_pdf(int input);

}  // namespace quire
