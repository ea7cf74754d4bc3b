#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scheduler/request/resolve.hpp"

namespace quire {

/// A ticket while the request's attributes are being applied to it.
struct Draft {
  const Queue& queue;
  const Printer& printer;
  Ticket ticket;
  std::optional<Sides> sides;
  bool start_banner = false;
  bool end_banner = false;
  bool names_finishings = false;
  bool borderless = false;
};

struct Complaint {
  Objection objection;
  /// Completes the sentence "NAME=VALUE ...".
  std::string because;
  /// Whether the rest of the attribute was applied, and which enum values were not.
  bool partly = false;
  std::vector<int> values;
};

/// Nothing where the attribute was applied.
using Applied = std::optional<Complaint>;

struct AttributeHandler {
  std::string_view name;
  Applied (*apply)(Draft& draft, const std::string& value);
};

/// In the order in which they are applied.
std::vector<AttributeHandler> layout_attributes();
std::vector<AttributeHandler> output_attributes();

template <class Values, class Value>
bool contains(const Values& values, const Value& value) {
  return std::find(values.begin(), values.end(), value) != values.end();
}

/// Sets `setting` from its keyword, or objects with the choices.
template <Spelled Enum>
Applied apply_keyword(Enum& setting, const std::string& value, Objection objection = Objection::refused) {
  if (const auto chosen = from_keyword<Enum>(value)) {
    setting = *chosen;
    return {};
  }
  std::string choices;
  for (const auto word : keywords(Enum{})) choices += (choices.empty() ? "" : ", ") + std::string(word);
  return Complaint{objection, "is not one of " + choices};
}

Applied apply_orientation(Orientation& orientation, const std::string& value);

/// The printer's side of the ticket before any attribute is applied.
Output preset_output(const Queue& queue, const Printer& printer);

/// Once the layout and the attributes are settled, this derives the margins, the pixel type, the finishing
/// of a booklet, the way that sheets stack and the raster to fall back on.
void settle_output(Draft& draft);

}  // namespace quire
