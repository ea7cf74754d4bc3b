#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "filters/optimize/content/bounds.hpp"
#include "filters/optimize/content/slots.hpp"

namespace quire {

/// In units of the font size.
struct GlyphExtent {
  /// The advance lies between these two.
  double least_advance = unknown_number;
  double most_advance = unknown_number;
  Bounds ink = Bounds::everywhere();
};

struct FontFacts {
  /// Equal for two names of one font.
  std::string identity;
  int code_bytes = 1;
  std::unordered_map<unsigned, GlyphExtent> glyphs;
  GlyphExtent other_glyphs;
  /// A Type 3 font whose glyphs do more than fill, and so may use any part of the state.
  bool uses_everything = false;
};

/// What a command puts in one slot.
struct SlotValue {
  Slot slot{};
  /// Equal only for values that draw alike.
  std::string key;
  /// The value itself where it is a number. A colour space has its count of components, or 0 for patterns.
  /// Any other value has 0 if it is the default, else 1.
  double number = unknown_number;
};

struct ExtGStateFacts {
  std::vector<SlotValue> values;
  /// It has entries, such as a transfer function, whose effect depends on where it is set.
  bool pinned = false;
  bool sets_intent = false;
};

struct XObjectFacts {
  /// A stencil paints in the fill colour.
  enum class Kind { opaque_image, other_image, stencil, form };

  Kind kind = Kind::form;
  /// Of a form.
  Bounds bounds;
};

/// What the names in a content stream stand for. As it is, it knows none.
class ContentResources {
 public:
  virtual ~ContentResources() = default;

  virtual const FontFacts* font(const std::string& /*name*/) { return nullptr; }
  virtual std::optional<ExtGStateFacts> ext_g_state(const std::string& /*name*/) { return {}; }
  virtual std::optional<XObjectFacts> x_object(const std::string& /*name*/) { return {}; }
  /// Whether drawing an XObject may change the rendering intent on the way.
  virtual bool changes_intent(const std::string& /*name*/) { return false; }
  /// Nothing for a pattern space.
  virtual std::optional<int> color_components(const std::string& /*name*/) { return {}; }
};

/// What holds wherever a stream is drawn. As it is, it promises nothing.
struct Surroundings {
  /// The slots that start at their defaults. For a colour space, that only says that it is no pattern, and
  /// for a colour that it is DeviceGray or DeviceRGB.
  Slots defaults = 0;
  /// A unit of the stream's space is at least this many points on the page.
  double scale = 0;
  /// A region that no clip cuts.
  Bounds unclipped;

  /// What holds in both.
  [[nodiscard]] Surroundings meet(const Surroundings& other) const {
    return {defaults & other.defaults, scale < other.scale ? scale : other.scale,
            unclipped.intersect(other.unclipped)};
  }
  /// The same, seen from a space that `matrix` maps into this one.
  [[nodiscard]] Surroundings inside(const Matrix& matrix) const {
    const double stretch = least_stretch(matrix);
    return {defaults, scale * stretch,
            keeps_axes(matrix) && stretch > 0 ? unclipped.mapped(matrix.inverse()) : Bounds{}};
  }
  bool operator==(const Surroundings&) const = default;
};

}  // namespace quire
