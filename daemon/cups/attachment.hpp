#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace quire {

inline constexpr std::size_t largest_ppd = 16 << 20;

/// What ties a queue of cupsd to a queue in Quire's settings. It is kept in the CUPS queue's PPD.
struct Attachment {
  std::string settings;
  std::string queue;
};

/// The PPD with `filter` in place of every filter of its own. The lines that go are kept as comments.
/// `gives` is the MIME type that the vendor's driver writes.
std::string attached_ppd(std::string_view ppd, const Attachment& attachment, const std::string& filter,
                         const std::string& gives);

/// Undoes `attached_ppd`, and leaves any other PPD as it is.
std::string detached_ppd(std::string_view ppd);

std::optional<Attachment> attachment_in(std::string_view ppd);

/// Choices by their option's name.
using PpdChoices = std::map<std::string, std::string>;

std::string with_defaults(std::string_view ppd, const PpdChoices& choices);

}  // namespace quire
