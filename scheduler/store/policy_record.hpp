#pragma once

#include <filesystem>
#include <functional>
#include <string_view>
#include "scheduler/jobs/job.hpp"

namespace quire {

/// Calls `visit` with each of the administrator's files that the queue names, which it may change.
void for_each_policy_file(Queue& queue, const FileVisitor& visit);

/// Gives a queue's settings their stored form and their id. Files in `state_dir` are stored by relative
/// paths, so that the folder can be moved.
SharedPolicy make_policy(Queue queue, const std::filesystem::path& state_dir);

/// The way back from `Policy::stored`. Throws a Failure for damaged text or a later version.
SharedPolicy restore_policy(std::string_view stored, const std::filesystem::path& state_dir);

// A path as it is stored, and as it is used.
void make_relative(std::filesystem::path& file, const std::filesystem::path& state_dir);
void make_absolute(std::filesystem::path& file, const std::filesystem::path& state_dir);

}  // namespace quire
