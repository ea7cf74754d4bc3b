#include "daemon/control/commands.hpp"

#include <nlohmann/json.hpp>

#include "daemon/service/quota_answers.hpp"
#include "daemon/service/views.hpp"

namespace quire {
namespace {

using Arguments = nlohmann::ordered_json;

std::string as_text(const Arguments& view) {
  return view.dump(-1, ' ', false, Arguments::error_handler_t::replace);
}

/// A list may have thousands of jobs, so it is put together as text.
std::string answer_query(PrintService& service, const Caller& caller, std::string_view command,
                         const Arguments& arguments) {
  const std::string queue = arguments.value("queue", "");
  std::string list;
  const auto add = [&](const Arguments& view) { list += (list.empty() ? "" : ",") + as_text(view); };
  if (command == "status") {
    for (const Queue& each : service.settings()->queues) {
      if (queue.empty() || &each == &service.queue(queue)) add(queue_view(service, caller, each));
    }
    return "[" + list + "]";
  }
  for (const bool finished : {false, true}) {
    if (!arguments.value(finished ? "finished" : "unfinished", false)) continue;
    for (const Job* job : service.jobs(queue.empty() ? "" : service.queue(queue).name, finished)) {
      if (service.allows(caller, JobAction::list, *job)) add(job_view(service, caller, *job));
    }
  }
  return "[" + list + "]";
}

Task<Job> change_job(PrintService& service, const Caller& caller, std::string_view command,
                     const Arguments& arguments) {
  const JobId id{arguments.value("job", 0)};
  if (command == "cancel") return service.cancel(caller, {id});
  if (command == "hold") return service.hold(caller, id, std::nullopt);
  if (command == "release")
    return service.release(
        caller, id,
        {arguments.value("password", ""), arguments.value("at", ""), arguments.value("anyway", false)});
  throw HttpError(404, "This quired has no such command.");
}

Task<std::string> answer_command(PrintService& service, const Caller& caller, std::string_view command,
                                 const Arguments& arguments) {
  if (command == "status" || command == "jobs") co_return answer_query(service, caller, command, arguments);
  if (command == "job")
    co_return as_text(job_view(service, caller, service.job(JobId{arguments.value("job", 0)})));
  if (command == "pause" || command == "resume") {
    const std::string queue = arguments.value("queue", "");
    co_await service.set_paused(caller, queue, command == "pause");
    co_return as_text(queue_view(service, caller, service.queue(queue)));
  }
  if (command == "trust") {
    const std::string fingerprint = co_await service.trust_printer(caller, arguments.value("queue", ""));
    co_return as_text({{"fingerprint", fingerprint}});
  }
  if (command == "debug") {
    const Queue& queue = service.queue(arguments.value("queue", ""));
    service.set_debug(caller, queue, arguments.value("on", true));
    co_return as_text(queue_view(service, caller, queue));
  }
  const Job job = co_await change_job(service, caller, command, arguments);
  co_return as_text(job_view(service, caller, job));
}

}  // namespace

Task<HttpResponse> answer_control(PrintService& service, Gate& gate, HttpRequest& request) {
  constexpr std::size_t most_bytes = 16 << 10;
  const std::string body = co_await request.body->read_all(most_bytes);
  const Caller caller = co_await gate.by_uid(request.peer, request.peer.uid.value());
  HttpResponse response{200, "application/json"};
  try {
    const std::string command = request.path.substr(request.path.rfind('/') + 1);
    const Arguments arguments = Arguments::parse(body);
    if (command == "balance") {
      const std::string user = arguments.value("user", "");
      response.body = as_text(co_await balance_answer(service, gate, request.peer, caller, user));
    } else if (command == "grant") {
      response.body = as_text(co_await grant_answer(service, gate, request.peer, caller, arguments));
    } else {
      response.body = co_await answer_command(service, caller, command, arguments);
    }
  } catch (const Arguments::exception&) {
    throw HttpError(400, "The arguments are not the JSON that the command takes.");
  }
  response.body = translate_view(std::move(response.body), service.settings()->server.language);
  co_return response;
}

}  // namespace quire
