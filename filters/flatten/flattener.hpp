#pragma once

#include <filesystem>
#include <memory>
#include <qpdf/QPDF.hh>
#include <vector>
#include "core/ticket/ticket.hpp"
#include "filters/splice/splices.hpp"

namespace quire {

/// Turns quire-compose's PDF into one without transparency, of which Ghostscript makes small PostScript or
/// PCL XL.
///
/// A page is cut after the last thing on it that the printer's language has nothing for. What lies under
/// the cut is rendered in just the regions of such things, and stays text and lines elsewhere. What lies
/// above it is drawn over those pictures. Stencils, and the images that Quire codes itself, become
/// placeholders.
class Flattener {
 public:
  /// A page of the PDF that `write_renderings` writes. It is to be rendered at a pixel to the point.
  struct Rendering {
    int width = 0;
    int height = 0;
    bool by_second_engine = false;
  };
  /// Gives the rows of a rendering, grey or RGB as the job is, one after another.
  using Rows = std::string_view;

  /// `document` is changed, and has to outlive this. The pages that `redrawn` marks are rendered
  /// whole, by the second engine.
  Flattener(QPDF& document, const Output& output, const std::vector<bool>& redrawn);
  ~Flattener();

  [[nodiscard]] std::vector<Rendering> renderings() const;
  void write_renderings(const std::filesystem::path& file);
  void take_rendering(std::size_t index, Rows rows);
  /// Once every rendering has been taken, this writes the PDF for Ghostscript. It returns false, and writes
  /// nothing, if that would be the same as the one that was read.
  bool write(const std::filesystem::path& file);
  [[nodiscard]] const Splices& splices() const;

 private:
  class Plan;
  std::unique_ptr<Plan> plan_;
};

}  // namespace quire
