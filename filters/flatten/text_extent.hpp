#pragma once

#include <qpdf/QPDFObjectHandle.hh>
#include "filters/optimize/content/bounds.hpp"
#include "filters/optimize/content/lexer.hpp"

namespace quire {

/// The part of PDF's graphics state that decides where text lies.
struct TextSettings {
  QPDFObjectHandle font = QPDFObjectHandle::newNull();
  double size = 0;
  double stretch = 1;
  double letter_space = 0;
  double word_space = 0;
  double leading = 0;
  double rise = 0;
  /// The operand of Tr.
  int mode = 0;
};

/// Follows a text object, and gives boxes that are sure to hold its letters without opening a font program.
class TextExtent {
 public:
  /// Takes in any command but Tf. Those that have nothing to do with text are passed over.
  void follow(const ContentCommand& command, TextSettings& settings);
  /// Takes in Tj, TJ, ' or ", after `follow` has. The result is in user space, and endless if it is unknown.
  Bounds show(const ContentCommand& command, const TextSettings& settings);

 private:
  void start_line(const Matrix& line);

  Matrix line_;
  /// The next letter starts between these two distances from the start of the line.
  double nearest_ = 0;
  double farthest_ = 0;
};

}  // namespace quire
