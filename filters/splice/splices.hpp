// Ghostscript writes a job's PostScript or PCL XL, but it makes poor work of pictures and of translucent
// marks. It is given a tiny placeholder image for each, and Quire puts its own commands where that comes out.

#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <variant>
#include "filters/splice/stencil.hpp"

namespace quire {

/// A picture in the coding that the printer gets.
struct CodedPicture {
  enum class Coding { run_length, jpeg, delta_row };

  int width = 0;
  int height = 0;
  /// Of the pixels or of the palette: 1 for grey, 3 for RGB and 4 for CMYK.
  int channels = 1;
  Coding coding = Coding::jpeg;
  /// Without a palette this is 8.
  int bits = 8;
  std::string palette;
  /// Whether 0 stands for full ink in CMYK.
  bool inverted = false;
  /// The data is fetched when it is written, so that a long job's pictures are never all in memory.
  std::function<std::string()> data;
};

struct Splice {
  /// Stencils are measured in the printer's dots, from the top left corner of the side.
  std::variant<std::shared_ptr<const CodedPicture>, std::shared_ptr<const Stencils>> content;
  /// Maps the unit square onto the placeholder, in those dots. A picture's first row lies at y = 0.
  Matrix place;
};

/// All the splices of one job.
class Splices {
 public:
  /// The placeholder is one row of one-bit pixels.
  static constexpr std::size_t placeholder_bytes = 20;

  Splices();

  /// Returns the pixels of the placeholder that stands for it.
  std::string add(Splice splice);
  /// Every placeholder starts with these bytes. They are random, so no document can hold them.
  [[nodiscard]] const std::string& prefix() const { return prefix_; }
  /// Returns the splice whose placeholder is among `bytes`, or null.
  [[nodiscard]] const Splice* find(std::string_view bytes) const;
  [[nodiscard]] const std::vector<Splice>& all() const { return splices_; }

 private:
  std::string prefix_;
  std::vector<Splice> splices_;
};

/// What is painted more than once, and is therefore defined once for the job. Each has a number.
struct Repeats {
  explicit Repeats(const Splices& splices);

  std::map<StencilShape, std::size_t> shapes;
  std::map<const Stencils*, std::size_t> marks;
  /// The keys of `marks`, by their numbers.
  std::vector<const Stencils*> marks_in_order;
};

}  // namespace quire
