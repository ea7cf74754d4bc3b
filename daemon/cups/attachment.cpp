#include "daemon/cups/attachment.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include "core/base/failure.hpp"

namespace quire {
namespace {

constexpr std::string_view kept_prefix = "*%QuireKept ";
constexpr std::string_view block_start = "*%QuireStart 1";
constexpr std::string_view block_end = "*%QuireEnd";

// application/vnd.cups-pdf is left out, because CUPS's own filters have already applied the job's options to
// it.
constexpr std::array taken_types{"application/pdf",
                                 "application/postscript",
                                 "application/vnd.adobe-reader-postscript",
                                 "image/pwg-raster",
                                 "image/urf",
                                 "image/jpeg",
                                 "image/png",
                                 "image/tiff",
                                 "text/plain"};

/// Splits text into lines. Each keeps its line end, which may be CR, LF or both.
std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of("\r\n"), text.size() - 1);
    lines.push_back(text.substr(0, end + (text.substr(end, 2) == "\r\n" ? 2 : 1)));
    text.remove_prefix(lines.back().size());
  }
  return lines;
}

bool is_replaced(std::string_view line) {
  if (line.starts_with("*cupsFilter"))
    return line.find("application/vnd.cups-command") == std::string_view::npos;
  return line.starts_with("*cupsPreFilter") || line.starts_with("*cupsManualCopies") ||
         line.starts_with("*cupsMaxCopies");
}

std::string quoted_in(std::string_view line) {
  const std::size_t open = line.find('"') + 1;
  return std::string(line.substr(open, line.rfind('"') - open));
}

}  // namespace

std::string attached_ppd(std::string_view ppd, const Attachment& attachment, const std::string& filter,
                         const std::string& gives) {
  for (const auto& path : {attachment.settings, filter}) {
    if (path.size() > 160 || path.find_first_of("\"\r\n") != std::string::npos)
      throw Failure(
          fmt::format("A PPD cannot name {}: the path is too long, or has a quotation mark.", path));
  }
  const std::string plain = detached_ppd(ppd);
  std::string text;
  for (const auto line : lines_of(plain)) text.append(is_replaced(line) ? kept_prefix : "").append(line);
  if (!text.ends_with('\n')) text += '\n';
  text += fmt::format("{}\n*QuireSettings: \"{}\"\n*QuireQueue: \"{}\"\n", block_start, attachment.settings,
                      attachment.queue);
  // The filter makes the copies, so the ipp backend must not ask for them again.
  text += "*cupsManualCopies: True\n";
  for (const char* type : taken_types)
    text += fmt::format("*cupsFilter2: \"{} {} 0 {}\"\n", type, gives, filter);
  // cupsd gives every queue a raw route, at a cost of 0, that only a cheaper one can displace.
  text += fmt::format("*cupsFilter2: \"application/vnd.cups-raw application/octet-stream -1 {}\"\n", filter);
  return text.append(block_end).append("\n");
}

std::string detached_ppd(std::string_view ppd) {
  std::string text;
  bool in_block = false;
  for (auto line : lines_of(ppd)) {
    in_block = in_block || line.starts_with(block_start);
    if (!in_block) text += line.substr(line.starts_with(kept_prefix) ? kept_prefix.size() : 0);
    in_block = in_block && !line.starts_with(block_end);
  }
  return text;
}

std::optional<Attachment> attachment_in(std::string_view ppd) {
  Attachment attachment;
  for (const auto line : lines_of(ppd)) {
    if (line.starts_with("*%QuireStart") && line.substr(0, line.find_first_of("\r\n")) != block_start)
      throw Failure("This queue was attached by a later version of Quire.");
    if (line.starts_with("*QuireSettings:")) attachment.settings = quoted_in(line);
    if (line.starts_with("*QuireQueue:")) attachment.queue = quoted_in(line);
  }
  return attachment.settings.empty() || attachment.queue.empty() ? std::nullopt : std::optional(attachment);
}

std::string with_defaults(std::string_view ppd, const PpdChoices& choices) {
  constexpr std::string_view prefix = "*Default";
  std::string text;
  for (const auto line : lines_of(ppd)) {
    const auto choice =
        line.starts_with(prefix)
            ? choices.find(std::string(line.substr(prefix.size(), line.find(':') - prefix.size())))
            : choices.end();
    text += choice == choices.end() ? std::string(line)
                                    : fmt::format("{}{}: {}\n", prefix, choice->first, choice->second);
  }
  return text;
}

}  // namespace quire
