#include "filters/ghostscript/pauses.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "core/base/text.hpp"

namespace quire {
namespace {

// A notice is: STX, fields parted by US, ETX.
constexpr char notice_start = '\2';
constexpr char notice_end = '\3';
constexpr char field_gap = '\37';
constexpr std::size_t longest_notice = 64 << 10;

// The procedures are bound before any operator is replaced, so no notice causes another.
constexpr std::string_view pause_procedures = R"(
/quire-page-notice {
  currentpagedevice dup /PageCount known { (\2pages\37) print /PageCount get =only (\3) print flush } { pop } ifelse
} bind def
/quire-last-page {
  { << /BeginPage { pop } /EndPage { pop pop false } >> setpagedevice } stopped pop //quire-page-notice exec
} bind def
/quire-run {
  { (%stdin) (r) file cvx exec } stopped //systemdict /$error get /newerror get and {
    clear (\2error\37) print //systemdict /$error get /errorname get =only ( in ) print //systemdict /$error get /command get =only (\3) print flush
  } if
  //quire-page-notice exec
} bind def
/quire-show-page { showpage //quire-page-notice exec } bind def
/spell 1 array def
spell 0 {  % operand depth
  exch dup type /stringtype eq { dup rcheck { dup length 2000 gt { 0 2000 getinterval } if
      { dup 32 lt { pop 32 } if (%stdout) (w) file exch write } forall } { pop } ifelse pop } {
  dup type dup /arraytype eq exch /packedarraytype eq or 2 index 0 gt and { dup rcheck { dup length 64 le } { false } ifelse } { false } ifelse {
    ([) print true exch { exch not { ( ) print } if 1 index 1 sub //spell 0 get exec false } forall pop pop (]) print } {
  dup type /dicttype eq 2 index 0 gt and { dup rcheck { dup length 64 le } { false } ifelse } { false } ifelse {
    (<<) print { exch ( ) print 0 //spell 0 get exec ( ) print 1 index 1 sub //spell 0 get exec } forall pop ( >>) print } {
  dup type /nametype eq { (/) print } if
  dup type dup /nametype eq exch dup /integertype eq exch dup /realtype eq exch /booleantype eq or or or { =only } { pop (?) print } ifelse
  pop } ifelse } ifelse } ifelse
} bind put
/announce {  % operands... name count
  (\2operator\37) print exch print
  count 1 sub 2 copy gt { exch } if pop 1 sub -1 0 { (\37) print index 2 //spell 0 get exec } for
  (\3) print flush
} bind def
/replace {  % name procedure-before procedure-after
  [ 3 -1 roll /exec load systemdict 5 index get dup type /operatortype eq { 1 array astore cvx } if /exec load
    6 -1 roll /exec load ] cvx executeonly
  systemdict 3 1 roll put
} bind def
)";

std::string by_value(std::string_view text) {
  std::string spelled_out;
  while (!text.empty()) {
    const auto length = std::max<std::size_t>(1, std::min(text.find_first_of(" []"), text.size()));
    const auto word = text.substr(0, length);
    double number = 0;
    const bool numeric = std::from_chars(word.begin(), word.end(), number).ptr == word.end();
    spelled_out += numeric ? fmt::format("{:g}", number) : std::string(word);
    text.remove_prefix(length);
  }
  return spelled_out;
}

}  // namespace

std::string pause_prologue(const std::vector<BreakRule>& rules) {
  std::map<std::string, std::size_t> operand_counts;
  for (const BreakRule& rule : rules) {
    if (rule.at != Command::postscript_operator) continue;
    operand_counts[rule.operator_name] =
        std::max(operand_counts[rule.operator_name], rule.only.operands.size());
  }
  std::string program = "true setglobal 10 dict begin" + std::string(pause_procedures);
  program +=
      "[/quire-page-notice /quire-run /quire-show-page /quire-last-page] { systemdict exch dup load put } "
      "forall\n[";
  program += "[/showpage {} //quire-page-notice] [/copypage {} //quire-page-notice]\n";
  program += "[/setpagedevice {} //quire-page-notice]\n";
  for (const auto& [name, count] : operand_counts) {
    program += fmt::format(
        "systemdict /{0} known {{ [/{0} {{ ({0}) {1} //announce exec }} bind {{}}] }}"
        " {{ (\\2missing\\37{0}\\3) print flush }} ifelse\n",
        name, count);
  }
  // There is no job server here, so all that a program defines lasts anyway.
  program +=
      "] systemdict /startjob { pop pop true } bind put { aload pop //replace exec } bind forall end\n";
  return program +
         "false setglobal serverdict /exitserver { pop clear cleardictstack } bind put systemdict readonly "
         "pop\n";
}

bool operands_match(const std::vector<std::string>& patterns, const std::vector<std::string>& operands) {
  return patterns.size() <= operands.size() &&
         std::equal(patterns.rbegin(), patterns.rend(), operands.rbegin(),
                    [](const std::string& pattern, const std::string& operand) {
                      return matches_pattern(pattern, operand) ||
                             matches_pattern(by_value(pattern), by_value(operand));
                    });
}

void NoticeReader::take(std::string_view output) {
  for (const char c : output) {
    if (c == notice_start) {
      notice_.clear();
      inside_ = true;
    } else if (inside_ && c == notice_end) {
      inside_ = false;
      listener_(split(notice_, field_gap));
    } else if (inside_ && notice_.size() < longest_notice) {
      notice_ += c;
    }
  }
}

}  // namespace quire
