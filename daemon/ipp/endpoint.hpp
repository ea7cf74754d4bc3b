#pragma once

#include <memory>

#include "daemon/identity/gate.hpp"
#include "daemon/service/print_service.hpp"

namespace quire {

class Descriptions;
class Subscriptions;

/// Answers IPP requests that come by HTTP POST.
class IppEndpoint {
 public:
  IppEndpoint(EventLoop& loop, PrintService& service, Gate& gate);
  ~IppEndpoint();

  Task<HttpResponse> handle(HttpRequest& http);
  void announced_as(const std::string& queue, const std::string& name);

 private:
  EventLoop& loop_;
  PrintService& service_;
  Gate& gate_;
  std::unique_ptr<Descriptions> descriptions_;
  std::unique_ptr<Subscriptions> subscriptions_;
};

}  // namespace quire
