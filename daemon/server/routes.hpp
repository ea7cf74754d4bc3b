#pragma once

#include "daemon/console/console.hpp"
#include "daemon/ipp/endpoint.hpp"

namespace quire {

/// What the routes work with.
struct Site {
  PrintService& service;
  Gate& gate;
  IppEndpoint ipp;
  Console console;
};

/// Hands a request to the first route that matches it. A Refusal becomes its HTTP status.
Task<HttpResponse> route(Site& site, HttpRequest& request);

}  // namespace quire
