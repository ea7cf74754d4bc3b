#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>
#include "filters/pcl_xl/commands.hpp"

namespace quire {

/// Ghostscript sends the bitmaps of its letters again for every page, and places each letter with two
/// commands of its own. This sends each bitmap once for the job, and a line of text as one command.
class GlyphRuns {
 public:
  /// Ghostscript has given a bitmap this code in its one font.
  void define(std::string_view font, int code, std::string_view bitmap);
  /// It has shown that code, with the bitmap's top left corner at this point. Returns false if the code is
  /// unknown.
  bool show(int code, int x, int y);
  /// The commands for all that has been shown since the last call.
  XlCommands take();

 private:
  struct Glyph {
    int code = 0;
    /// How far below the top of the bitmap the cursor is.
    int top = 0;
  };
  struct Shown {
    int code = 0;
    int x = 0;
    int y = 0;
  };

  Glyph download(std::string bitmap, Glyph glyph);
  void end_run();

  std::string font_;
  std::map<int, std::string> bitmaps_;
  std::map<std::string, Glyph> kept_;
  std::size_t kept_bytes_ = 0;
  /// What the printer has under Ghostscript's own codes, once no more is kept.
  std::map<int, std::string> passing_;
  std::vector<Shown> run_;
  XlCommands out_;
};

}  // namespace quire
