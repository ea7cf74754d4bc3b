#include "conf/settings/break_section.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "conf/settings/values.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr std::size_t most_operands = 8;

/// Reads a value of the form "kind:argument", or a kind with no argument.
template <Spelled Kind>
std::pair<Kind, std::string> read_kind(const Section& section, std::string_view key,
                                       std::string_view example) {
  const auto text = section.text(key);
  if (!text) section.fail(key, fmt::format(R"(A break rule needs "{0}", as in {0} = "{1}".)", key, example));
  const auto colon = text->find(':');
  const auto kind = *from_keyword<Kind>(section.one_of(key, text->substr(0, colon), all_keywords<Kind>()));
  return {kind, colon == std::string::npos ? "" : std::string(trim(text->substr(colon + 1)))};
}

void read_command(const Section& section, BreakRule& rule) {
  std::tie(rule.at, rule.operator_name) = read_kind<Command>(section, "at", "page-start");
  const auto plain = [](unsigned char c) { return std::isalnum(c) != 0; };
  if ((rule.at == Command::postscript_operator) == rule.operator_name.empty() ||
      !std::all_of(rule.operator_name.begin(), rule.operator_name.end(), plain)) {
    section.fail("at",
                 R"(Only an operator takes a name, of letters and digits, as in "operator:setpagedevice".)");
  }
}

void read_insert(const Section& section, const MarkLibrary& marks, BreakRule& rule) {
  const auto [kind, name] = read_kind<Insert>(section, "insert", "blank");
  rule.insert = kind;
  if ((kind == Insert::blank) != name.empty()) {
    section.fail("insert", R"(Write "blank", "overlay:NAME", "banner:NAME" or "file:PATH".)");
  }
  if (kind == Insert::overlay) rule.overlay = marks.overlay(section, "insert", name);
  if (kind == Insert::banner) rule.banner = marks.banner(section, "insert", name);
  if (kind == Insert::file) {
    rule.file = section.resolve(name);
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(rule.file, ignored)) {
      section.fail("insert", fmt::format("There is no file {}.", rule.file.string()));
    }
  }
}

void read_pages(const Section& section, Conditions& only) {
  for (const auto& item : section.texts("pages").value_or(std::vector<std::string>{})) {
    for (const auto& word : split(item, ',')) {
      if (const auto pick = from_keyword<PagePick>(ascii_lower(trim(word)))) {
        only.picks.push_back(*pick);
      } else if (const auto range = parse_page_ranges(word)) {
        only.pages.push_back(range->front());
      } else {
        section.fail(
            "pages",
            fmt::format(
                R"("{}" is not a page. Write numbers and ranges such as "2,5-7", or first, last, odd or even.)",
                word));
      }
    }
  }
}

}  // namespace

BreakRule read_break_rule(const Section& section, const MarkLibrary& marks) {
  section.allow_only({"at", "when", "insert", "media", "orientation", "pages", "user", "title", "operands"});
  BreakRule rule;
  read_command(section, rule);
  read_insert(section, marks, rule);
  const bool ends = rule.at == Command::page_end || rule.at == Command::job_end;
  rule.when = section.choice<Moment>("when").value_or(ends ? Moment::after : Moment::before);
  assign(rule.only.media, read_media_list(section, "media"));
  rule.only.orientation = section.choice<Shape>("orientation");
  read_pages(section, rule.only);
  assign(rule.only.users, section.texts("user"));
  assign(rule.only.title, section.text("title"));
  assign(rule.only.operands, section.texts("operands"));
  if (!rule.only.operands.empty() && rule.at != Command::postscript_operator) {
    section.fail("operands", R"(Only a rule at "operator:NAME" has operands.)");
  }
  if (rule.only.operands.size() > most_operands) {
    section.fail("operands", fmt::format("A rule looks at no more than {} operands.", most_operands));
  }
  return rule;
}

}  // namespace quire
