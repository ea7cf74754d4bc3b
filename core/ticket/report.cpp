#include "core/ticket/report.hpp"

#include <fmt/core.h>
#include <unistd.h>
#include <algorithm>
#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr std::size_t longest_sentence = 600;
constexpr std::size_t most_warnings = 20;
constexpr std::size_t most_page_sizes = 32;
constexpr std::size_t most_paper_runs = 10000;
constexpr std::size_t most_side_runs = 10000000;

int count_in(std::string_view text) {
  return static_cast<int>(std::clamp<std::int64_t>(parse_integer(text).value_or(0), 0, 1 << 30));
}

/// It makes a single write, so that the lines of filters that share a pipe do not mix.
void say(const std::string& lines) {
  [[maybe_unused]] const auto written = ::write(STDERR_FILENO, lines.data(), lines.size());
}

SideEnd side_end_in(std::string_view text) {
  auto numbers = split(text, ',');
  numbers.resize(4);
  return {static_cast<std::uint64_t>(std::max<std::int64_t>(parse_integer(numbers[0]).value_or(0), 0)),
          {count_in(numbers[1]), count_in(numbers[2]), count_in(numbers[3])}};
}

PaperRun paper_run_in(std::string_view text) {
  auto fields = split(text, ',');
  fields.resize(5);
  return {{{clean_text(fields[1]), {count_in(fields[2])}, {count_in(fields[3])}}, clean_text(fields[4])},
          count_in(fields[0])};
}

SideRun side_run_in(std::string_view text) {
  auto fields = split(text, ',');
  fields.resize(3);
  return {from_keyword<SideKind>(fields[0]).value_or(SideKind::color), clean_text(fields[1]),
          std::min(count_in(fields[2]), 1 << 21)};
}

void add_page_size(std::vector<Media>& sizes, const std::optional<Media>& media) {
  if (media && sizes.size() < most_page_sizes && std::count(sizes.begin(), sizes.end(), *media) == 0)
    sizes.push_back(*media);
}

}  // namespace

void FilterReport::read(std::string_view line) {
  if (take_prefix(line, "PAGE: total ")) {
    counts.impressions = count_in(line);
  } else if (take_prefix(line, "ERROR: ")) {
    if (message.empty()) message = clean_text(line, longest_sentence);
  } else if (take_prefix(line, "WARNING: ")) {
    add_warnings({clean_text(line, longest_sentence)});
  } else if (take_prefix(line, "DEBUG: quire-problem ")) {
    if (!problem) problem = decode_problem(line);
  } else if (take_prefix(line, "DEBUG: quire-paper ")) {
    if (papers.size() < most_paper_runs) papers.push_back(paper_run_in(line));
  } else if (take_prefix(line, "DEBUG: quire-sides ")) {
    if (sides.size() < most_side_runs) sides.push_back(side_run_in(line));
  } else if (take_prefix(line, "ATTR: ")) {
    for (const auto& setting : split(line, ' ')) {
      std::string_view value = setting;
      if (take_prefix(value, "quire-pages=")) counts.pages = count_in(value);

      if (take_prefix(value, "quire-sheets=")) counts.sheets = count_in(value);
      if (take_prefix(value, "quire-side-end=")) last_side = side_end_in(value);
      if (take_prefix(value, "quire-format=")) format = clean_text(value);
      if (take_prefix(value, "quire-page-size=")) add_page_size(page_sizes, find_media(value));
      if (value == "quire-more-paper=true") more_paper = true;
      if (value == "quire-backs=true") has_backs = true;
      if (value == "quire-closed=true") closed = true;
    }
  }
}

void FilterReport::add_warnings(const std::vector<std::string>& more) {
  for (const auto& warning : more) {
    if (warnings.size() < most_warnings && std::count(warnings.begin(), warnings.end(), warning) == 0)
      warnings.push_back(warning);
  }
}

void report_sides(const SideRun& run) {
  say(fmt::format("DEBUG: quire-sides {},{},{}\n", keyword(run.kind), run.media, run.sides));
}

void report_format(std::string_view mime_type) {
  say(fmt::format("ATTR: quire-format={}\n", mime_type));
}

void report_page_size(const Media& media) {
  say(fmt::format("ATTR: quire-page-size={}\n", media.name));
}

void report_progress(const Counts& counts) {
  say(fmt::format("ATTR: quire-pages={} quire-sheets={}\nPAGE: total {}\n", counts.pages, counts.sheets,
                  counts.impressions));
}

void report_side_end(const SideEnd& end) {
  say(fmt::format("ATTR: quire-side-end={},{},{},{}\n", end.offset, end.counts.pages, end.counts.impressions,
                  end.counts.sheets));
}

void report_paper(const PaperRun& run) {
  const Media& media = run.paper.media;
  say(fmt::format("DEBUG: quire-paper {},{},{},{},{}\n", run.first_side, media.name, media.width.hundredths,
                  media.height.hundredths, run.paper.tray));
}

void report_more_paper() {
  say("ATTR: quire-more-paper=true\n");
}

void report_backs() {
  say("ATTR: quire-backs=true\n");
}

void report_warning(std::string_view sentence) {
  say("WARNING: " + clean_text(sentence, longest_sentence) + "\n");
}

void report_failure(const Failure& failure) {
  const std::string sentence = clean_text(failure.what(), longest_sentence);
  say(fmt::format("DEBUG: quire-problem {}\nATTR: quire-reason={}\nERROR: {}\n",
                  encode_problem(failure.reworded(sentence).problem()), failure.reason(), sentence));
}

void report_closed() {
  say("ATTR: quire-closed=true\n");
}

}  // namespace quire
