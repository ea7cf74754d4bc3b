#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/ticket/ticket.hpp"

namespace quire {

/// What a path, or a URI's, names.
struct Target {
  /// Empty for the default queue.
  std::string queue;
  /// Of a personal URL.
  std::string token;
  std::optional<JobId> job;

  /// /ipp/print[/QUEUE[/JOB]] or /ipp/personal/TOKEN[/QUEUE[/JOB]]. A bare "/" names the default queue.
  static std::optional<Target> parse(std::string_view path);
};

}  // namespace quire
