// What a PDF's resources say about the need to flatten the content that uses them.

#pragma once

#include <map>
#include <optional>
#include <qpdf/QPDFObjectHandle.hh>
#include <string>

namespace quire {

/// The transparency that a graphics state dictionary sets. What it leaves alone is absent.
struct TransparencySettings {
  explicit TransparencySettings(const QPDFObjectHandle& state);

  std::optional<double> fill_alpha;
  std::optional<double> stroke_alpha;
  std::optional<bool> blends;
  std::optional<bool> masks;
  /// A transfer function is no transparency, but it too changes colours in a way that splices do not follow.
  std::optional<bool> transfers;
};

/// Whether some of an image lets the page show through. A soft mask that is opaque everywhere, as office
/// programs write them, is removed.
bool has_mask(QPDFObjectHandle image);

/// Looks through resources, and all that they lead to. It remembers its answers.
class ResourceSurvey {
 public:
  /// Whether there is transparency, or a shading, for which Ghostscript would write thousands of boxes.
  bool needs_flattening(const QPDFObjectHandle& object) { return finds(object, false); }
  /// Whether there is that, or an image or a pattern.
  bool needs_reading(const QPDFObjectHandle& object) { return finds(object, true); }

 private:
  bool finds(const QPDFObjectHandle& object, bool pictures_count);

  std::map<std::pair<QPDFObjGen, bool>, bool> known_;
};

}  // namespace quire
