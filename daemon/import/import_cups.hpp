#pragma once

#include <filesystem>
#include <string>

namespace quire {

/// Returns the text of a conf file that does what a cupsd with this folder did. What cannot be carried over
/// is in comments. It only reads. Throws a Failure if a file cannot be read, or no queue can be carried over.
std::string import_cups(const std::filesystem::path& folder);

}  // namespace quire
