#include "core/ticket/ticket.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "core/policy/placeholders.hpp"

namespace quire {
namespace {

bool names_total(const std::string& pattern) {
  const auto names = placeholders_in(ascii_lower(pattern));
  return std::find(names.begin(), names.end(), "pages") != names.end();
}

bool rule_needs_total(const BreakRule& rule) {
  if (rule.overlay) return names_total(rule.overlay->text) || names_total(rule.overlay->qr);
  return rule.banner && rule.at != Command::job_end &&
         std::any_of(rule.banner->lines.begin(), rule.banner->lines.end(),
                     [](const BannerLine& line) { return names_total(line.text) || names_total(line.qr); });
}

}  // namespace

bool needs_all_pages(const Ticket& ticket) {
  return ticket.layout.imposition != Imposition::none || ticket.layout.reverse ||
         std::any_of(ticket.rules.begin(), ticket.rules.end(), rule_needs_total);
}

std::vector<std::filesystem::path> policy_files(const Ticket& ticket) {
  std::vector<std::filesystem::path> files;
  const auto add_banner = [&](const Banner& banner) {
    files.push_back(banner.background);
    for (const auto& line : banner.lines) files.push_back(line.image);
  };
  add_banner(ticket.separator);
  for (const auto& rule : ticket.rules) {
    files.push_back(rule.file);
    if (rule.overlay) files.push_back(rule.overlay->image);
    if (rule.banner) add_banner(*rule.banner);
  }
  if (ticket.merge) {
    files.insert(files.end(), {ticket.merge->background, ticket.merge->image_folder});
    for (const Frame& frame : ticket.merge->frames) {
      if (frame.kind == FrameKind::image && placeholders_in(frame.pattern).empty())
        files.emplace_back(frame.pattern);
    }
  }
  std::erase(files, std::filesystem::path{});
  return files;
}

}  // namespace quire
