#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "conf/settings/queue.hpp"

namespace quire {

/// Maps names to fuzz targets. A target may refuse its input with a Failure. Any other exception, or a failed
/// `require`, is a bug.
using FuzzTargets = std::map<std::string, void (*)(std::string_view)>;

FuzzTargets administrator_targets();
FuzzTargets client_targets();
FuzzTargets document_targets();
FuzzTargets pdf_targets();
FuzzTargets report_targets();
FuzzTargets state_targets();

void require(bool condition);

/// Returns whether `work` throws a Failure, and requires that such a Failure has a message.
bool refuses(const std::function<void()>& work);

/// Writes a file into a folder that lasts for the run.
std::filesystem::path input_file(std::string_view name, std::string_view bytes);

/// Returns a queue that has a device and no other settings.
const Queue& plain_queue();

}  // namespace quire
