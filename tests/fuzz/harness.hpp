#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "conf/settings/queue.hpp"

namespace quire {

/// By name. A target may refuse its input with a Failure; anything else, or a broken promise, is a finding.
using FuzzTargets = std::map<std::string, void (*)(std::string_view)>;

FuzzTargets administrator_targets();
FuzzTargets client_targets();
FuzzTargets document_targets();
FuzzTargets pdf_targets();
FuzzTargets report_targets();
FuzzTargets state_targets();

void promise(bool kept);

/// Whether `work` throws a Failure, which has to have a sentence.
bool refuses(const std::function<void()>& work);

/// Writes a file into a folder that lasts for the run.
std::filesystem::path input_file(std::string_view name, std::string_view bytes);

/// A queue with nothing but a device.
const Queue& plain_queue();

}  // namespace quire
