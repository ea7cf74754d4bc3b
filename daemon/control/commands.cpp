#include "daemon/control/commands.hpp"

#include <nlohmann/json.hpp>

#include "daemon/service/views.hpp"

namespace quire {
namespace {

using Arguments = nlohmann::ordered_json;

std::string answer_command(PrintService& service, const Caller& caller, std::string_view command,
                           const Arguments& arguments) {
  const std::string queue = arguments.value("queue", "");
  const JobId id{arguments.value("job", 0)};
  const auto text = [](const Arguments& view) {
    return view.dump(-1, ' ', false, Arguments::error_handler_t::replace);
  };
  std::string list;
  const auto add = [&](const Arguments& view) { list += (list.empty() ? "" : ",") + text(view); };

  if (command == "status") {
    for (const Queue& each : service.settings()->queues) {
      if (queue.empty() || &each == &service.queue(queue)) add(queue_view(service, caller, each));
    }
    return "[" + list + "]";
  }
  if (command == "jobs") {
    for (const bool finished : {false, true}) {
      if (!arguments.value(finished ? "finished" : "unfinished", false)) continue;
      for (const Job* job : service.jobs(queue.empty() ? "" : service.queue(queue).name, finished))
        add(job_view(service, caller, *job));
    }
    return "[" + list + "]";
  }
  if (command == "pause" || command == "resume") {
    service.set_paused(caller, service.queue(queue), command == "pause");
    return text(queue_view(service, caller, service.queue(queue)));
  }
  if (command == "cancel") {
    service.cancel(caller, id);
  } else if (command == "hold") {
    service.hold(caller, id, std::nullopt);
  } else if (command == "release") {
    service.release(caller, id, arguments.value("password", ""));
  } else {
    throw HttpError(404, "This quired has no such command.");
  }
  return text(job_view(service, caller, service.job(id)));
}

}  // namespace

Task<HttpResponse> answer_control(PrintService& service, Gate& gate, HttpRequest& request) {
  constexpr std::size_t most_bytes = 16 << 10;
  const std::string body = co_await request.body->read_all(most_bytes);
  const Caller caller = co_await gate.by_uid(request.peer, request.peer.uid.value());
  HttpResponse response{200, "application/json"};
  try {
    const std::string command = request.path.substr(request.path.rfind('/') + 1);
    response.body = answer_command(service, caller, command, Arguments::parse(body));
  } catch (const Arguments::exception&) {
    throw HttpError(400, "The arguments are not the JSON that the command takes.");
  }
  co_return response;
}

}  // namespace quire
