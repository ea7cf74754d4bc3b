#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace quire {

inline constexpr std::size_t largest_ppd = 16 << 20;

/// The link from a queue of cupsd to a queue in Quire's settings. It is kept in the CUPS queue's PPD.
struct Attachment {
  std::string settings;
  std::string queue;
};

/// Returns the PPD with `filter` in place of all its own filters. The replaced lines are kept as comments.
/// `gives` is the MIME type that the vendor's driver writes.
std::string attached_ppd(std::string_view ppd, const Attachment& attachment, const std::string& filter,
                         const std::string& gives);

/// Undoes `attached_ppd`, and leaves any other PPD as it is.
std::string detached_ppd(std::string_view ppd);

std::optional<Attachment> attachment_in(std::string_view ppd);

/// Maps the name of each PPD option to the selected choice.
using PpdChoices = std::map<std::string, std::string>;

std::string with_defaults(std::string_view ppd, const PpdChoices& choices);

}  // namespace quire
