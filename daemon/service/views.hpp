#pragma once

#include <nlohmann/json_fwd.hpp>

#include "daemon/service/print_service.hpp"

namespace quire {

// Queues and jobs as JSON, with only what the caller may see.

nlohmann::ordered_json queue_view(PrintService& service, const Caller& caller, const Queue& queue);
nlohmann::ordered_json job_view(PrintService& service, const Caller& caller, const Job& job);

/// Translates the messages in the JSON text of any view, or of a list of views.
std::string translate_view(std::string json, std::string_view language);

}  // namespace quire
