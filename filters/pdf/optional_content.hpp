#pragma once

#include <string>

#include "filters/pdf/object_copier.hpp"

namespace quire {

/// The layers of the documents in one file. Without their list, a printer would show the hidden ones.
class OptionalContent {
 public:
  void add(ObjectCopier& copier);
  /// An entry for the catalog; empty if there are no layers.
  [[nodiscard]] std::string catalog_entry() const;

 private:
  std::string groups_;
  std::string hidden_;
};

}  // namespace quire
