#pragma once

#include <map>
#include <memory>

#include "filters/optimize/content/resources.hpp"
#include "filters/optimize/document/objects.hpp"

namespace quire {

/// Fonts that have been measured, by identity. Null stands for an object that is no font.
using FontCache = std::map<std::string, std::shared_ptr<const FontFacts>>;

/// The resource dictionary of a page or form.
class StreamResources : public ContentResources {
 public:
  StreamResources(const QPDFObjectHandle& dictionary, FontCache& fonts)
      : dictionary_(dictionary), fonts_(fonts) {}

  const FontFacts* font(const std::string& name) override;
  std::optional<ExtGStateFacts> ext_g_state(const std::string& name) override;
  std::optional<XObjectFacts> x_object(const std::string& name) override;
  std::optional<int> color_components(const std::string& name) override;

  [[nodiscard]] QPDFObjectHandle find(const std::string& category, const std::string& name) const {
    return entry_of(entry_of(dictionary_, category), name);
  }

 private:
  QPDFObjectHandle dictionary_;
  FontCache& fonts_;
  FontCache named_fonts_;
};

}  // namespace quire
