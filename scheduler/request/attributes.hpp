#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace quire {

/// Job attributes as text, in the notation of CUPS options and of ippAttributeString: "1-3,7" for ranges,
/// "600dpi", a number or a keyword for an enum, and "{name=value name={...}},{...}" for collections.
using JobAttributes = std::map<std::string, std::string>;

/// "name=value name='a value' flag", as in a filter's fifth argument.
JobAttributes parse_attributes(std::string_view options);

/// The members of each collection in a value; none if it is not a list of collections.
std::vector<JobAttributes> parse_collections(std::string_view value);

/// The attributes with those that a rule sets. A client's other ways of saying the same thing go too.
JobAttributes with_set(JobAttributes attributes, const JobAttributes& set);

/// The same, but asking for monochrome.
JobAttributes in_gray(JobAttributes attributes);

}  // namespace quire
