#pragma once

#include <memory>

#include "core/policy/layout.hpp"
#include "filters/io/sink.hpp"
#include "filters/sheet/page.hpp"

namespace quire {

struct SheetFileOptions {
  /// See ObjectCopier.
  bool trim_resources = false;
  /// Takes the colour out of every side, for when nothing else tells the printer to.
  bool gray = false;
  /// Noted in the file, for a viewer that prints it later.
  Sides sides = Sides::one_sided;
  /// See ObjectCopier.
  bool plain_cmyk = false;
  /// Gives translucent figures as stencils too, for the filter that writes PostScript and PCL XL.
  bool stencils = false;
};

/// A PDF with one page for each side, written as the sides come.
class SheetFile {
 public:
  SheetFile(Sink& sink, const SheetFileOptions& options);
  ~SheetFile();

  void add(const Side& side);
  void finish();

 private:
  class Builder;
  std::unique_ptr<Builder> builder_;
};

/// Makes a PDF of one side alone, with only the resources that it uses.
void write_side(const Side& side, const std::filesystem::path& file);

/// The private key under which a page names its tray, for the writers of other languages.
inline constexpr const char* tray_key = "/QuireTray";

}  // namespace quire
