#include "overlay/marks/facts.hpp"

#include <glib.h>

#include <memory>

#include "core/base/text.hpp"
#include "core/policy/placeholders.hpp"
#include "overlay/draw/typesetter.hpp"
#include "overlay/marks/clock.hpp"

namespace quire {
namespace {

/// macOS spells "é" as two characters, which a search of the PDF for the usual one would not find. Text
/// without such accents is left alone, since composing also replaces some variants of Japanese names.
std::string with_accents_joined(std::string text) {
  // U+0300 to U+037F start with these bytes.
  if (text.find_first_of("\xcc\xcd") == std::string::npos) return text;
  const std::unique_ptr<char, void (*)(void*)> joined(g_utf8_normalize(text.c_str(), -1, G_NORMALIZE_NFC),
                                                      g_free);
  return joined ? joined.get() : text;
}

std::string value_of(const std::string& name, const MarkFacts& facts, const ClockStyle& clock) {
  const auto number = [](std::optional<int> value) { return value ? std::to_string(*value) : std::string(); };
  if (name == "user") return facts.job.user;
  if (name == "identity") return std::string(keyword(facts.job.identity));
  if (name == "title") return facts.job.title;
  if (name == "job") return number(static_cast<int>(facts.job.id));
  if (name == "queue") return facts.job.queue;
  if (name == "printer") return facts.job.printer;
  if (name == "cost") return facts.job.cost;
  if (name == "host") return facts.job.host;
  if (name == "trace") return facts.job.trace;
  if (name == "date") return format_time(facts.time, clock.date_format, clock.time_zone);
  if (name == "time") return format_time(facts.time, clock.time_format, clock.time_zone);
  if (name == "zone") return format_time(facts.time, "%Z", clock.time_zone);
  if (name == "page") return number(facts.page);
  if (name == "pages") return number(facts.pages);
  if (name == "sheets") return number(facts.sheets);
  if (name == "copies") return number(facts.copies);
  if (name == "outcome" && facts.outcome) return std::string(keyword(*facts.outcome));
  return "";
}

}  // namespace

std::string fill_data(std::string_view pattern, const MarkFacts& facts, const ClockStyle& clock) {
  return fill_placeholders(pattern,
                           [&](std::string_view name) { return value_of(ascii_lower(name), facts, clock); });
}

std::string fill_text(std::string_view pattern, const MarkFacts& facts, const ClockStyle& clock) {
  return with_accents_joined(fill_placeholders(pattern, [&](std::string_view name) {
    return isolate_direction(value_of(ascii_lower(name), facts, clock));
  }));
}

}  // namespace quire
