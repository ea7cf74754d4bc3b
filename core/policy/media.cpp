#include "core/policy/media.hpp"

#include <cups/cups.h>

#include <algorithm>
#include <cmath>

#include <cctype>
#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr double size_tolerance = 2 * points_per_millimetre;

/// libcups knows PPDs' names only in their own letter case, such as EnvDL, ISOB5 and DoublePostcard, and
/// people leave the "Env" out.
const pwg_media_t* media_for_ppd_name(std::string_view name) {
  for (const std::string_view suffix : {".fullbleed", ".transverse", ".fb"}) {
    if (name.ends_with(suffix)) name.remove_suffix(suffix.size());
  }
  const auto upper_at = [](std::string text, std::size_t from, std::size_t count) {
    for (std::size_t at = from; at < std::min(text.size(), from + count); ++at)
      text[at] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[at])));
    return text;
  };
  const std::string plain(name == "com10" || name == "comm10" ? "10" : name);
  for (const std::string& lower : {plain, "env" + plain}) {
    const std::string capitalised = upper_at(lower, 0, 1);
    if (const auto* media = pwgMediaForPPD(capitalised.c_str())) return media;
    for (std::size_t at = 1; at < lower.size(); ++at) {
      for (const std::size_t count : {std::size_t{1}, lower.size()}) {
        if (const auto* media = pwgMediaForPPD(upper_at(capitalised, at, count).c_str())) return media;
      }
    }
  }
  return nullptr;
}

}  // namespace

bool Media::matches(Size page) const {
  if (page.landscape() != wide()) page = page.turned();
  return std::abs(page.width - width.points()) <= size_tolerance &&
         std::abs(page.height - height.points()) <= size_tolerance;
}

std::optional<Media> find_media(Length width, Length height) {
  return media_as_fed(std::min(width, height), std::max(width, height));
}

std::optional<Media> media_as_fed(Length width, Length height) {
  if (std::min(width, height) < shortest_media_side || std::max(width, height) > longest_media_side)
    return std::nullopt;
  const pwg_media_t* media = pwgMediaForSize(width.hundredths, height.hundredths);
  if (media == nullptr) return std::nullopt;
  return Media{media->pwg, {media->width}, {media->length}};
}

std::optional<Media> find_media(std::string_view name) {
  const std::string lower = ascii_lower(trim(name));
  const auto plain = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '_' || c == '-' || c == '.';
  };
  if (lower.empty() || lower.size() > 60 || !std::all_of(lower.begin(), lower.end(), plain))
    return std::nullopt;
  int digits = 0;
  for (const char c : lower) {
    digits = c >= '0' && c <= '9' ? digits + 1 : 0;
    if (digits > 5) return std::nullopt;  // A longer number would overflow in libcups.
  }
  const pwg_media_t* media = pwgMediaForPWG(lower.c_str());
  if (media == nullptr) media = pwgMediaForLegacy(lower.c_str());
  if (media == nullptr) media = media_for_ppd_name(lower);
  if (media == nullptr) return std::nullopt;
  Media named{media->pwg, {media->width}, {media->length}};
  auto sized = find_media(named.width, named.height);
  if (!sized) return std::nullopt;
  // libcups makes a size from any name that ends in one, so "iso_a4_210x279mm" has to be caught here.
  const auto parts = split(lower, '_');
  if (parts.size() == 3 && (parts[0] == "iso" || parts[0] == "na") &&
      !sized->name.starts_with(parts[0] + "_" + parts[1] + "_")) {
    const auto meant = find_media(parts[1]);
    if (meant && meant->name.starts_with(parts[0] + "_" + parts[1] + "_")) return std::nullopt;
  }
  if (named.name == lower && (!named.wide() || parts.size() >= 3)) return named;
  return sized->name.starts_with("custom_") ? media_as_fed(named.width, named.height) : sized;
}

const Media* nearest_media(const std::vector<Media>& sizes, Size size) {
  const auto distance = [&](const Media& media) {
    const bool turned = media.wide() != size.landscape();
    const Size own = turned ? media.size().turned() : media.size();
    return std::pair(turned, std::abs(own.width - size.width) + std::abs(own.height - size.height));
  };
  const Media* nearest = nullptr;
  for (const Media& media : sizes) {
    if (media.matches(size) && (nearest == nullptr || distance(media) < distance(*nearest))) nearest = &media;
  }
  return nearest;
}

std::optional<Media> MediaRange::cut(Length width, Length height) const {
  // Clients round sizes to whole points, which are about a third of a millimetre.
  const auto within = [](Length side, Length least, Length most) {
    return side.hundredths >= least.hundredths - 40 && side.hundredths <= most.hundredths + 40;
  };
  for (const auto& [across, along] : {std::pair(width, height), std::pair(height, width)}) {
    if (!within(across, least_width, most_width) || !within(along, least_height, most_height)) continue;
    auto media = media_as_fed(std::max(least_width, std::min(across, most_width)),
                              std::max(least_height, std::min(along, most_height)));
    if (media) media->margins = margins;
    return media;
  }
  return std::nullopt;
}

std::vector<Media> common_media() {
  std::vector<Media> sizes;
  for (const char* name : {"iso_a4_210x297mm", "na_letter_8.5x11in", "na_legal_8.5x14in", "iso_a3_297x420mm",
                           "na_ledger_11x17in", "iso_a5_148x210mm", "iso_a6_105x148mm", "jis_b5_182x257mm",
                           "na_executive_7.25x10.5in", "na_index-4x6_4x6in"}) {
    sizes.push_back(*find_media(name));
  }
  return sizes;
}

}  // namespace quire
