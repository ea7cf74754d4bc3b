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

bool sends_in_reverse(const Ticket& ticket) {
  return ticket.output.face_up && !ticket.layout.two_sided() && !ticket.manual_duplex;
}

bool reorders_sides(const Ticket& ticket) {
  return sends_in_reverse(ticket) || ticket.manual_duplex;
}

std::optional<Media> loaded_media(const Output& output, Size page) {
  if (const Media* sheet = nearest_media(output.other_media, page)) return *sheet;
  for (const MediaRange& roll : output.rolls) {
    if (auto piece = roll.cut(Length::from_points(page.width), Length::from_points(page.height)))
      return piece;
  }
  return std::nullopt;
}

Ticket with_coarse_color(Ticket ticket) {
  ticket.output.resolution = 100;
  ticket.output.color_mode = ColorMode::color;
  ticket.output.raster_type = RasterType::srgb_8;
  return ticket;
}

bool needs_all_pages(const Ticket& ticket) {
  return reorders_sides(ticket) || ticket.layout.imposition != Imposition::none || ticket.layout.reverse ||
         std::any_of(ticket.rules.begin(), ticket.rules.end(), rule_needs_total);
}

void for_each_file(Overlay& overlay, const FileVisitor& visit) {
  if (!overlay.image.empty()) visit(overlay.image);
}

void for_each_file(Banner& banner, const FileVisitor& visit) {
  if (!banner.background.empty()) visit(banner.background);
  for (BannerLine& line : banner.lines) {
    if (!line.image.empty()) visit(line.image);
  }
}

void for_each_file(BreakRule& rule, const FileVisitor& visit) {
  if (!rule.file.empty()) visit(rule.file);
  if (rule.overlay) for_each_file(*rule.overlay, visit);
  if (rule.banner) for_each_file(*rule.banner, visit);
}

void for_each_file(MergeTemplate& design, const FileVisitor& visit) {
  if (!design.background.empty()) visit(design.background);
  for (Frame& frame : design.frames) {
    if (frame.kind != FrameKind::image || !placeholders_in(frame.pattern).empty()) continue;
    std::filesystem::path file = frame.pattern;
    visit(file);
    frame.pattern = file;
  }
}

void for_each_file(Ticket& ticket, const FileVisitor& visit) {
  if (!ticket.ppd.empty()) visit(ticket.ppd);
  for_each_file(ticket.separator, visit);
  for (BreakRule& rule : ticket.rules) for_each_file(rule, visit);
  if (ticket.merge) for_each_file(*ticket.merge, visit);
}

std::vector<std::filesystem::path> policy_files(Ticket ticket) {
  std::vector<std::filesystem::path> files;
  for_each_file(ticket, [&](const std::filesystem::path& file) { files.push_back(file); });
  if (ticket.merge && !ticket.merge->image_folder.empty()) files.push_back(ticket.merge->image_folder);
  return files;
}

}  // namespace quire
