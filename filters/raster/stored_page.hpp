#pragma once

#include <memory>
#include <vector>

#include "core/system/descriptor.hpp"
#include "filters/raster/header.hpp"

namespace quire {

/// A raster page that stays, encoded, in a file. Its index lets any row be found without the ones before.
struct RasterPage {
  /// At least, but for the last. A stretch is what has to be read to reach one row.
  static constexpr int rows_per_stretch = 64;

  /// Where a stretch of rows begins. The last one marks the page's end.
  struct Stretch {
    int row = 0;
    std::uint64_t offset = 0;
  };

  PageHeader header;
  std::shared_ptr<const Descriptor> file;
  std::vector<Stretch> stretches;
  /// Its bytes are not fit to pass on: see RowExtent.
  bool irregular = false;
};

/// Reads a page's rows in any order, holding one stretch at a time.
class RowReader {
 public:
  explicit RowReader(const RasterPage& page) : page_(page) {}

  struct Repeated {
    ConstRow encoded;
    /// The rows from `first` up to `end` are all this one.
    int first = 0;
    int end = 0;
  };

  /// Valid until the next call.
  Repeated find(int row);

 private:
  void load_stretch_with(int row);

  const RasterPage& page_;
  std::vector<std::uint8_t> bytes_;
  std::vector<Repeated> rows_;
};

}  // namespace quire
