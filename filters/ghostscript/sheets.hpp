#pragma once

#include <filesystem>
#include <qpdf/QPDF.hh>
#include <vector>
#include "filters/io/mapped_file.hpp"
#include "filters/splice/side_paper.hpp"

namespace quire {

/// A PDF that quire-compose wrote, with one page for each side.
class Sheets {
 public:
  explicit Sheets(const std::filesystem::path& file);

  QPDF& document() { return document_; }
  std::vector<SidePaper> papers();

 private:
  /// qpdf seeks in a file for each word that it reads, so it is given memory.
  MappedFile mapped_;
  QPDF document_;
};

}  // namespace quire
