#include "core/policy/media.hpp"

#include <cups/cups.h>

#include <algorithm>
#include <cmath>

#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr Length smallest_side{2000};
constexpr Length largest_side{200000};
constexpr double size_tolerance = 2 * points_per_millimetre;

}  // namespace

bool Media::matches(Size page) const {
  if (page.landscape()) page = page.turned();
  return std::abs(page.width - width.points()) <= size_tolerance &&
         std::abs(page.height - height.points()) <= size_tolerance;
}

std::optional<Media> find_media(Length width, Length height) {
  if (width > height) std::swap(width, height);
  if (width < smallest_side || height > largest_side) return std::nullopt;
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
  std::string capitalised = lower;
  if (lower[0] >= 'a') capitalised[0] = static_cast<char>(lower[0] - 'a' + 'A');
  const pwg_media_t* media = pwgMediaForPWG(lower.c_str());
  if (media == nullptr) media = pwgMediaForLegacy(lower.c_str());
  if (media == nullptr) media = pwgMediaForPPD(capitalised.c_str());
  if (media == nullptr) return std::nullopt;
  const Media named{media->pwg, {media->width}, {media->length}};
  auto sized = find_media(named.width, named.height);
  if (!sized) return std::nullopt;
  // libcups makes a size from any name that ends in one, so "iso_a4_210x279mm" has to be caught here.
  const auto parts = split(lower, '_');
  if (parts.size() == 3 && (parts[0] == "iso" || parts[0] == "na") &&
      !sized->name.starts_with(parts[0] + "_" + parts[1] + "_")) {
    const auto meant = find_media(parts[1]);
    if (meant && meant->name.starts_with(parts[0] + "_" + parts[1] + "_")) return std::nullopt;
  }
  return named.width <= named.height && named.name == lower ? named : sized;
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
