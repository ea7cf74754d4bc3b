#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "conf/settings/device.hpp"
#include "core/ticket/ticket.hpp"

namespace quire {

/// What an IPP printer is told: the ticket's `output` and `sides`. The filters have applied all the rest.
std::string printer_options(const Ticket& ticket);

/// The arguments and environment of a CUPS backend, by backend(7).
struct BackendCall {
  std::vector<std::string> arguments;
  std::vector<std::string> environment;
};

struct BackendWork {
  /// The MIME type of the data.
  std::string content_type;
  /// Empty for standard input.
  std::filesystem::path file;
  /// The backend's home and temporary folder.
  std::filesystem::path folder;
  /// Whether the caller, and not the socket backend, waits for the printer to close the connection.
  bool caller_waits = false;
};

BackendCall plan_backend(const Ticket& ticket, const Device& device, const BackendWork& work);

/// False where the URI says "waiteof=false".
bool printer_closes_connection(const Device& device);

}  // namespace quire
