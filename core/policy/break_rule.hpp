#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/policy/marks.hpp"
#include "core/policy/pages.hpp"

namespace quire {

enum class Command { job_start, page_start, page_end, job_end, postscript_operator };
constexpr auto keywords(Command) {
  return spelled("job-start", "page-start", "page-end", "job-end", "operator");
}

enum class Moment { before, after };
constexpr auto keywords(Moment) {
  return spelled("before", "after");
}

enum class Shape { portrait, landscape };
constexpr auto keywords(Shape) {
  return spelled("portrait", "landscape");
}

enum class PagePick { first, last, odd, even };
constexpr auto keywords(PagePick) {
  return spelled("first", "last", "odd", "even");
}

/// The conditions under which a rule fires. All that are given must hold. Within a list, one match is enough.
struct Conditions {
  std::vector<Media> media;
  std::optional<Shape> orientation;
  /// These two members form one list: a page matches if either of them selects it.
  PageRanges pages;
  std::vector<PagePick> picks;
  std::vector<std::string> users;
  std::string title;
  /// These patterns match the topmost operands, in the order that the program pushes them.
  std::vector<std::string> operands;
};

enum class Insert { blank, overlay, banner, file };
constexpr auto keywords(Insert) {
  return spelled("blank", "overlay", "banner", "file");
}

/// A break rule says where the interpreter pauses, and which additional data it then reads.
struct BreakRule {
  Command at = Command::page_end;
  std::string operator_name;
  Moment when = Moment::before;
  Conditions only;
  Insert insert = Insert::blank;
  std::optional<Overlay> overlay;
  std::optional<Banner> banner;
  std::filesystem::path file;
};

}  // namespace quire
