#include "filters/postscript/job.hpp"

#include <fmt/core.h>
#include <map>
#include <set>
#include "core/base/text.hpp"
#include "core/policy/finishing_commands.hpp"
#include "filters/postscript/ascii85.hpp"
#include "filters/postscript/splice_code.hpp"

namespace quire {
namespace {

/// The usual /MediaPosition for an IPP tray. A printer that numbers its trays otherwise needs its PPD.
std::optional<int> postscript_position(const std::string& tray) {
  // HP's PPDs give tray 1 as 3, and trays 2 and 3 as 0 and 1.
  if (const auto number = tray_number(tray)) return *number == 1 ? 3 : *number <= 3 ? *number - 2 : *number;
  const std::map<std::string, int> named{{"main", 0},         {"top", 0},           {"alternate", 1},
                                         {"middle", 1},       {"bottom", 1},        {"envelope", 2},
                                         {"by-pass-tray", 3}, {"large-capacity", 4}};
  return named.contains(tray) ? std::optional(named.at(tray)) : std::nullopt;
}

/// A printer that lacks a feature goes on without it.
std::string postscript_feature(const std::string& name, const std::string& settings) {
  return fmt::format("[{{\n%%BeginFeature: *{}\n<<{}>> setpagedevice\n%%EndFeature\n}} stopped cleartomark\n",
                     name, settings);
}

std::string finishing_features(const Ticket& ticket) {
  // An IPP printer goes by the job's attributes, which say more exactly what is wanted.
  if (!ticket.media_by_page) return "";
  std::set<std::string> parameters;
  for (const Finishing finishing : ticket.output.finishings) {
    if (const auto parameter = postscript_finishing(finishing)) parameters.insert(*parameter);
  }
  if (parameters.empty()) return "";
  // Without collation a "set" is the copies of one page.
  return postscript_feature("Collate True", "/Collate true") +
         postscript_feature("Finishing Custom", join({parameters.begin(), parameters.end()}, " "));
}

std::string job_features(const Ticket& ticket) {
  const Sides sides = ticket.layout.sides;
  std::string features = postscript_feature(
      sides == Sides::one_sided   ? "Duplex None"
      : sides == Sides::long_edge ? "Duplex DuplexNoTumble"
                                  : "Duplex DuplexTumble",
      fmt::format("/Duplex {} /Tumble {}", ticket.layout.two_sided(), sides == Sides::short_edge));
  if (ticket.output.color_mode == ColorMode::monochrome)
    features += postscript_feature("ColorModel Gray", "/ProcessColorModel /DeviceGray");
  return features + finishing_features(ticket);
}

std::string tray_feature(const std::string& tray) {
  const auto position = postscript_position(tray);
  return postscript_feature("InputSlot " + (tray.empty() ? "auto" : tray),
                            fmt::format("/ManualFeed {} /MediaPosition {}", tray == "manual",
                                        position ? std::to_string(*position) : "null"));
}

/// ps2write would set a page's size by itself, between a save and a restore, and the restore would switch the
/// device back. It leaves the device alone if the size is the one in /MediaRequested.
std::string size_feature(Size size) {
  const std::string box = fmt::format("[{:f} {:f}]", size.width, size.height);
  return postscript_feature("PageSize Custom",
                            fmt::format("/PageSize [{:.2f} {:.2f}]", size.width, size.height)) +
         "userdict /MediaRequested " + box + " put\n";
}

/// Where a part of ps2write's output lies that it always has.
std::size_t expected(std::size_t position) {
  if (position == std::string_view::npos)
    throw Failure(reason::unprintable, "Ghostscript wrote PostScript without its page structure.");
  return position;
}

/// ps2write gives each page as a PDF content stream, in which a placeholder is an inline image in ASCII85.
std::string with_splices(std::string_view content, const Splices& splices, const PostScriptSplices& code) {
  const std::string prefix = to_ascii85(splices.prefix());
  const std::string_view coded_prefix = trim(std::string_view(prefix).substr(0, prefix.size() - 2));
  std::string result;
  for (std::size_t at = 0; (at = content.find(coded_prefix)) != std::string_view::npos;) {
    const Splice* splice = splices.find(from_ascii85(content.substr(at, Splices::placeholder_bytes / 4 * 5)));
    if (splice == nullptr) expected(std::string_view::npos);
    result += content.substr(0, expected(content.rfind("BI\n", at)));
    result += code.paint(*splice);
    content.remove_prefix(expected(content.find("EI", expected(content.find("~>", at)))) + 2);
  }
  return result.append(content);
}

/// Writes the content stream that `program` starts with, and returns what follows it.
std::string_view write_content(Sink& sink, std::string_view program, const Splices& splices,
                               const PostScriptSplices& code) {
  constexpr std::string_view before_length = "<</Length ";
  constexpr std::string_view after_length = ">>stream\n";
  const std::size_t number = expected(program.find(before_length)) + before_length.size();
  const std::size_t number_end = expected(program.find(after_length, number));
  const auto length = parse_integer(program.substr(number, number_end - number));
  const std::string_view content =
      program.substr(number_end + after_length.size(), length ? *length : expected(std::string_view::npos));
  const std::string replaced = with_splices(content, splices, code);
  sink.write(fmt::format("{}{}{}", program.substr(0, number), replaced.size(), after_length));
  sink.write(replaced);
  return program.substr(number_end + after_length.size() + content.size());
}

}  // namespace

// ps2write escapes line ends in strings and starts no line of data with "%%", so its comments can be trusted.
void write_postscript(Sink& sink, std::string_view program, const Ticket& ticket,
                      const std::vector<SidePaper>& papers, const Splices& splices) {
  // ps2write puts all data in ASCII85 and all strings in escapes, so this is only a safeguard.
  if (find_port_control(program) != std::string_view::npos) throw escape_refusal();
  const auto copy_through = [&](std::string_view comment) {
    const auto end = program.find('\n', expected(program.find(comment)) + 1) + 1;
    sink.write(program.substr(0, end));
    program.remove_prefix(end);
  };
  const PostScriptSplices code(splices, ticket.output);
  copy_through("\n%%EndProlog");
  sink.write("%%BeginSetup\n" + job_features(ticket));
  sink.write(size_feature(papers.front().size));
  if (!papers.front().tray.empty()) sink.write(tray_feature(papers.front().tray));
  sink.write(code.definitions() + "%%EndSetup\n");
  for (std::size_t page = 0; page < papers.size(); ++page) {
    copy_through("\n%%BeginPageSetup");
    // Only at a change, which is always at a front: setpagedevice would throw a half-printed sheet out.
    if (page > 0 && papers[page].size != papers[page - 1].size) sink.write(size_feature(papers[page].size));
    if (page > 0 && papers[page].tray != papers[page - 1].tray) sink.write(tray_feature(papers[page].tray));
    if (splices.all().empty()) continue;
    copy_through("\n%%EndPageSetup");
    program = write_content(sink, program, splices, code);
  }
  sink.write(program);
}

}  // namespace quire
