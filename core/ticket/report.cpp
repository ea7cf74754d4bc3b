#include "core/ticket/report.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr std::size_t longest_sentence = 600;
constexpr std::size_t most_warnings = 20;

int count_in(std::string_view text) {
  return static_cast<int>(std::clamp<std::int64_t>(parse_integer(text).value_or(0), 0, 1 << 30));
}

/// One write, so that the lines of filters that share a pipe do not mix.
void say(const std::string& lines) {
  [[maybe_unused]] const auto written = ::write(STDERR_FILENO, lines.data(), lines.size());
}

}  // namespace

void FilterReport::read(std::string_view line) {
  if (take_prefix(line, "PAGE: total ")) {
    impressions = count_in(line);
  } else if (take_prefix(line, "ERROR: ")) {
    if (message.empty()) message = clean_text(line, longest_sentence);
  } else if (take_prefix(line, "WARNING: ")) {
    if (warnings.size() < most_warnings) warnings.push_back(clean_text(line, longest_sentence));
  } else if (take_prefix(line, "ATTR: ")) {
    for (const auto& setting : split(line, ' ')) {
      std::string_view value = setting;
      if (take_prefix(value, "quire-pages=")) pages = count_in(value);
      if (take_prefix(value, "quire-sheets=")) sheets = count_in(value);
      if (take_prefix(value, "quire-format=")) format = clean_text(value);
      if (take_prefix(value, "quire-reason=") && reason.empty()) reason = clean_text(value);
      if (value == "quire-closed=true") closed = true;
    }
  }
}

void report_format(std::string_view mime_type) {
  say(fmt::format("ATTR: quire-format={}\n", mime_type));
}

void report_progress(int pages, int impressions, int sheets) {
  say(fmt::format("ATTR: quire-pages={} quire-sheets={}\nPAGE: total {}\n", pages, sheets, impressions));
}

void report_warning(std::string_view sentence) {
  say("WARNING: " + clean_text(sentence, longest_sentence) + "\n");
}

void report_failure(const Failure& failure) {
  say(fmt::format("ATTR: quire-reason={}\nERROR: {}\n", failure.reason(),
                  clean_text(failure.what(), longest_sentence)));
}

void report_closed() {
  say("ATTR: quire-closed=true\n");
}

}  // namespace quire
