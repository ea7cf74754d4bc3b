#include "conf/settings/mark_sections.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "conf/settings/values.hpp"
#include "core/base/text.hpp"
#include "core/policy/placeholders.hpp"

namespace quire {
namespace {

constexpr std::size_t longest_pattern = 2000;

std::string read_pattern(const Section& section, std::string_view key) {
  std::string pattern = section.text(key).value_or("");
  if (pattern.size() > longest_pattern)
    section.fail(key, fmt::format("\"{}\" is longer than {} bytes.", key, longest_pattern));
  const auto known = job_placeholders();
  for (const auto& name : placeholders_in(pattern)) {
    if (std::find(known.begin(), known.end(), ascii_lower(name)) == known.end()) {
      section.fail(key, fmt::format("Unknown placeholder {{{}}}. {}", name, suggestion(name, known)));
    }
  }
  return pattern;
}

Overlay read_overlay(const Section& section, const std::string& name, const ClockStyle& clock) {
  section.allow_only({"text", "qr", "image", "position", "font", "size", "color", "opacity", "background",
                      "outline", "image_height", "qr_size", "inset", "date_format", "time_format",
                      "time_zone"});
  Overlay overlay{name, read_pattern(section, "text"), read_pattern(section, "qr")};
  assign(overlay.image, section.existing_file("image"));
  if (trim(overlay.text).empty() && overlay.qr.empty() && overlay.image.empty()) {
    section.fail("text", fmt::format("The overlay \"{}\" shows nothing. Give it text, qr or image.", name));
  }
  assign(overlay.position, section.choice<Position>("position"));
  // A watermark lies over the document's text, which has to stay readable.
  if (overlay.position == Position::diagonal || overlay.position == Position::tile) {
    overlay.style.size = overlay.position == Position::diagonal ? 60 : 16;
    overlay.opacity = 0.25;
  }
  overlay.style = read_text_style(section, overlay.style);
  assign(overlay.opacity, section.number("opacity", 0.01, 1));
  overlay.background = read_color(section, "background");
  assign(overlay.outline, section.flag("outline"));
  assign(overlay.image_height, read_millimetres(section, "image_height", 1, 2000));
  assign(overlay.qr_size, read_millimetres(section, "qr_size", 5, 500));
  assign(overlay.inset, read_millimetres(section, "inset", 0, 200));
  overlay.clock = read_clock_style(section, clock);
  return overlay;
}

BannerLine read_banner_line(const Section& section) {
  section.allow_only({"text", "qr", "image", "font", "size", "color", "align", "height", "space_before"});
  BannerLine line{read_pattern(section, "text"), read_pattern(section, "qr")};
  assign(line.image, section.existing_file("image"));
  if (section.has("text") + section.has("qr") + section.has("image") != 1) {
    section.fail("text", "A banner line has exactly one of text, qr and image.");
  }
  line.style = read_text_style(section, line.style);
  assign(line.align, section.choice<Align>("align"));
  assign(line.height, read_millimetres(section, "height", 1, 2000));
  assign(line.space_before, read_millimetres(section, "space_before", 0, 2000));
  return line;
}

Banner read_banner(const Section& section, const std::string& name, const ClockStyle& clock) {
  section.allow_only(
      {"layout", "line", "background", "media", "tray", "date_format", "time_format", "time_zone"});
  Banner banner{name};
  for (const auto& line : section.tables("line")) banner.lines.push_back(read_banner_line(line));
  const auto by_name = from_keyword<BannerLayout>(ascii_lower(name)).value_or(BannerLayout::standard);
  banner.layout =
      section.choice<BannerLayout>("layout").value_or(banner.lines.empty() ? by_name : BannerLayout::custom);
  assign(banner.background, section.existing_file("background"));
  if (banner.layout == BannerLayout::custom && banner.lines.empty() && banner.background.empty()) {
    section.fail("layout", fmt::format("A custom banner needs at least one [[banner.{}.line]].", name));
  }
  banner.media = read_media(section, "media");
  assign(banner.tray, read_keyword(section, "tray"));
  banner.clock = read_clock_style(section, clock);
  return banner;
}

template <class Mark>
const Mark& find_mark(const std::map<std::string, Mark>& marks, std::string_view kind, const Section& user,
                      std::string_view key, const std::string& name) {
  if (const auto found = marks.find(ascii_lower(name)); found != marks.end()) return found->second;
  std::vector<std::string> names;
  names.reserve(marks.size());
  for (const auto& [known, mark] : marks) names.push_back(mark.name);
  user.fail(key, fmt::format("There is no [{}.{}]. {}", kind, name, suggestion(name, names)));
}

}  // namespace

const Overlay& MarkLibrary::overlay(const Section& user, std::string_view key,
                                    const std::string& name) const {
  return find_mark(overlays, "overlay", user, key, name);
}

const Banner& MarkLibrary::banner(const Section& user, std::string_view key, const std::string& name) const {
  return find_mark(banners, "banner", user, key, name);
}

MarkLibrary read_marks(const Section& root, const ClockStyle& clock, const std::string& language) {
  MarkLibrary marks;
  marks.banners["standard"] = {.name = "standard", .layout = BannerLayout::standard, .clock = clock};
  marks.banners["minimal"] = {.name = "minimal", .layout = BannerLayout::minimal, .clock = clock};
  const Section overlays = root.table("overlay");
  for (const auto& name : overlays.keys())
    marks.overlays[ascii_lower(name)] = read_overlay(overlays.table(name), name, clock);
  const Section banners = root.table("banner");
  for (const auto& name : banners.keys())
    marks.banners[ascii_lower(name)] = read_banner(banners.table(name), name, clock);
  for (auto& [name, banner] : marks.banners) banner.language = language;
  return marks;
}

}  // namespace quire
