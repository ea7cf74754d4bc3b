#pragma once

#include <map>
#include <memory>

#include "filters/optimize/content/resources.hpp"
#include "filters/optimize/document/objects.hpp"
#include "filters/pdf_objects/entry.hpp"

namespace quire {

/// Fonts that have been measured, by identity. Null stands for an object that is no font.
using FontCache = std::map<std::string, std::shared_ptr<const FontFacts>>;

/// What has been learnt of a document's resources, for all of its streams.
struct ResourceCache {
  FontCache fonts;
  std::map<QPDFObjGen, bool> changes_intent;
};

/// The resource dictionary of a page or form.
class StreamResources : public ContentResources {
 public:
  StreamResources(const QPDFObjectHandle& dictionary, ResourceCache& cache)
      : dictionary_(dictionary), cache_(cache) {}

  const FontFacts* font(const std::string& name) override;
  std::optional<ExtGStateFacts> ext_g_state(const std::string& name) override;
  std::optional<XObjectFacts> x_object(const std::string& name) override;
  bool changes_intent(const std::string& name) override;
  std::optional<int> color_components(const std::string& name) override;

  [[nodiscard]] QPDFObjectHandle find(const std::string& category, const std::string& name) const {
    return entry_of(entry_of(dictionary_, category), name);
  }

 private:
  bool holds_change_of_intent(const std::string& content);

  QPDFObjectHandle dictionary_;
  ResourceCache& cache_;
  FontCache named_fonts_;
};

}  // namespace quire
