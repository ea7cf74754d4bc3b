#include "filters/ghostscript/interpret.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <set>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/descriptor.hpp"
#include "filters/ghostscript/instance.hpp"
#include "filters/ghostscript/pauses.hpp"
#include "filters/ghostscript/program_source.hpp"

namespace quire {
namespace {

constexpr int head_descriptor = 3;
constexpr int receipts_descriptor = 4;

std::vector<std::string> pdfwrite_options(const Ticket& ticket, const InterpretOptions& options) {
  const Size size = ticket.output.media.size();
  return {"-sDEVICE=pdfwrite", "-dWRITESYSTEMDICT", "-dCompatibilityLevel=1.7",
          output_file_option(options.folder.string(), options.page_by_page ? "/%d.pdf" : "/1.pdf"),
          fmt::format("-dDEVICEWIDTHPOINTS={:.2f}", size.width),
          fmt::format("-dDEVICEHEIGHTPOINTS={:.2f}", size.height),
          // Pictures keep every pixel and colours their values, whatever the program asks a distiller for.
          "-dAutoFilterColorImages=false", "-dAutoFilterGrayImages=false", "-dColorImageFilter=/FlateEncode",
          "-dGrayImageFilter=/FlateEncode", "-dColorConversionStrategy=/LeaveColorUnchanged",
          "-dAutoRotatePages=/PageByPage", "-dLockDistillerParams=true",
          // The copies that a program asks for are in the ticket already.
          "-d.IgnoreNumCopies=true",
          // Only for searching the text, and its tables take long to load.
          fmt::format("-dWantsToUnicode={}", ticket.output.language == Language::pdf),
          // This runs standard input, which is still empty. Without it, that is later read a byte at a time.
          "-_"};
}

/// `what` is of the form "undefined in foo".
Failure postscript_error(const std::string& what, int page) {
  if (what.starts_with("VMerror"))
    return {reason::unprintable, "The document needs more memory than the limit allows."};
  if (what.starts_with("configurationerror") || what.find("setpagedevice") != std::string::npos) {
    return {reason::unprintable,
            fmt::format("Page {} asks for a page size or setting that cannot be printed ({}).", page, what)};
  }
  return {reason::broken_document, fmt::format("The PostScript has an error on page {}: {}.", page, what)};
}

class Interpretation {
 public:
  Interpretation(const Ticket& ticket, const InterpretOptions& options)
      : ticket_(ticket),
        options_(options),
        ghostscript_(pdfwrite_options(ticket, options),
                     {.input = [this](std::span<char> into) { return feed(into); },
                      .output = [this](std::string_view text) { notices_.take(text); }}) {}

  void run() {
    if (!ghostscript_.run(pause_prologue(options_.inserted ? std::vector<BreakRule>{} : ticket_.rules) +
                          " quire-page-notice")) {
      throw Failure::of_policy("Ghostscript refused the break rules: " +
                               clean_text(ghostscript_.take_messages(), 300));
    }
    if (!missing_.empty())
      throw Failure::of_policy(
          fmt::format("A break rule names \"{}\", which is not a PostScript operator.", missing_));
    if (const auto box = source_.bounding_box()) place_encapsulated(*box);
    listening_ = true;
    const bool sound = ghostscript_.run("quire-run") && error_.empty();
    listening_ = false;
    if (sound && pages_ == 0 && (source_.encapsulated() || options_.inserted)) {
      answer("fragment");
      ghostscript_.run("quire-show-page");
    }
    if (sound) ghostscript_.run("quire-last-page");
    limit_processor_time({});
    const bool complete = ghostscript_.close();
    if (!sound) throw postscript_error(error_.empty() ? "it stopped the interpreter" : error_, pages_ + 1);
    if (!complete)
      throw Failure(reason::unprintable, "The document's pages could not be stored. The disk may be full.");
  }

 private:
  /// As a document, an EPS file is a page the size of its box. Inserted, it stays where it draws.
  void place_encapsulated(const Rect& box) {
    if (options_.inserted) return;
    ghostscript_.run(fmt::format("<< /PageSize [{} {}] /Install {{ {} {} translate }} >> setpagedevice",
                                 box.width, box.height, -box.x, -box.y));
  }

  std::size_t feed(std::span<char> into) {
    if (!listening_) return 0;
    const std::size_t count = source_.read(into);
    if (count > 0) limit_processor_time(ticket_.limits.page_time);
    return count;
  }

  void on_notice(const std::vector<std::string>& fields) {
    if (fields.size() < 2) return;
    if (fields[0] == "missing" && !listening_) missing_ = fields[1];
    if (fields[0] == "error") error_ = clean_text(fields[1], 120);
    if (fields[0] == "pages") on_page_count(parse_integer(fields[1]).value_or(0));
    if (fields[0] != "operator" || !listening_) return;
    const std::vector<std::string> operands(fields.begin() + 2, fields.end());
    for (std::size_t index = 0; index < ticket_.rules.size(); ++index) {
      const BreakRule& rule = ticket_.rules[index];
      // Once a rule has fired on a page, it has nothing more pending there.
      if (rule.operator_name == fields[1] && operands_match(rule.only.operands, operands) &&
          fired_.insert(index).second) {
        answer(fmt::format("break {} {}", pages_ + 1, index));
      }
    }
  }

  void on_page_count(std::int64_t count) {
    if (!count_at_start_) count_at_start_ = count;
    if (count <= *count_at_start_ + pages_) return;
    if (count - *count_at_start_ > ticket_.limits.pages) {
      // Nothing short of this stops a program that catches every error.
      const Failure too_long(reason::unprintable, fmt::format("The job has more than the limit of {} pages.",
                                                              ticket_.limits.pages));
      answer("fatal " + encode_problem(too_long.problem()));
      std::_Exit(0);
    }
    pages_ = static_cast<int>(count - *count_at_start_);
    fired_.clear();
    limit_processor_time(ticket_.limits.page_time);
    answer(fmt::format("pages {}", pages_));
    if (options_.page_by_page) await_receipts();
  }

  /// Running further ahead would fill the disk, and take a core from the page that the printer waits for.
  void await_receipts() {
    for (std::array<char, 1> receipt{}; receipts_ + 1 < pages_; ++receipts_)
      read_some(receipts_descriptor, receipt);
  }

  const Ticket& ticket_;
  InterpretOptions options_;
  ProgramSource source_{{head_descriptor, STDIN_FILENO}};
  NoticeReader notices_{[this](const std::vector<std::string>& fields) { on_notice(fields); }};
  std::optional<std::int64_t> count_at_start_;
  int pages_ = 0;
  int receipts_ = 0;
  std::set<std::size_t> fired_;
  std::string missing_;
  std::string error_;
  bool listening_ = false;
  Ghostscript ghostscript_;
};

}  // namespace

void interpret(const Ticket& ticket, const InterpretOptions& options) {
  try {
    Interpretation(ticket, options).run();
    answer("end");
  } catch (const Failure& failure) {
    answer("error " + encode_problem(failure.problem()));
  }
}

}  // namespace quire
