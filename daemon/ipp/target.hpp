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

  /// Whether it is one of a cupsd's addresses. Its client is then answered as a cupsd would, and may use
  /// CUPS's options.
  bool cups = false;
  /// Whether it names the server and no queue. Where an operation needs a queue, that means the default one.
  bool whole_server = false;

  /// /, /ipp/print[/QUEUE[/JOB]], /ipp/personal/TOKEN[/QUEUE[/JOB]], /printers[/QUEUE], /classes[/QUEUE] or
  /// /jobs[/JOB].
  static std::optional<Target> parse(std::string_view path);
};

}  // namespace quire
