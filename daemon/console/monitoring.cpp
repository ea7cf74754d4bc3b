#include <fmt/core.h>

#include "daemon/console/api_call.hpp"

namespace quire {
namespace {

/// Prometheus's text format, version 0.0.4, in which the samples of one metric must stand together.
class Exposition {
 public:
  using Labels = std::initializer_list<std::pair<std::string_view, std::string_view>>;

  template <class Number>
  void add(const std::string& name, std::string_view help, Labels labels, Number value) {
    std::string& text = families_[name];
    if (text.empty()) {
      text = fmt::format("# HELP quire_{0} {1}\n# TYPE quire_{0} {2}\n", name, help,
                         name.ends_with("_total") ? "counter" : "gauge");
    }
    std::string list;
    for (const auto& [label, word] : labels)
      list += fmt::format("{}{}=\"{}\"", list.empty() ? "{" : ",", label, escaped(word));
    text += fmt::format("quire_{}{}{} {}\n", name, list, list.empty() ? "" : "}", value);
  }

  [[nodiscard]] std::string text() const {
    std::string all;
    for (const auto& [name, family] : families_) all += family;
    return all;
  }

 private:
  static std::string escaped(std::string_view word) {
    std::string text;
    for (const char letter : word) {
      if (letter == '\\' || letter == '"' || letter == '\n') text += '\\';
      text += letter == '\n' ? 'n' : letter;
    }
    return text;
  }

  std::map<std::string, std::string> families_;
};

void expose_queue(Exposition& out, PrintService& service, const Queue& queue) {
  const std::pair<std::string_view, std::string_view> label{"queue", queue.name};
  const QueueStatus status = service.status(queue);
  for (const QueueState state : {QueueState::idle, QueueState::processing, QueueState::stopped}) {
    out.add("queue_state", "1 for the state that the queue is in.", {label, {"state", keyword(state)}},
            status.state == state ? 1 : 0);
  }
  for (const std::string& reason : status.reasons)
    out.add("queue_reason", "1 for each of the queue's printer-state-reasons.", {label, {"reason", reason}},
            1);
  std::map<std::string, int> levels;
  for (const Supply& supply : status.supplies) {
    if (supply.level >= 0) levels.emplace(supply.name, supply.level);
  }
  for (const auto& [name, level] : levels)
    out.add("supply_level_ratio", "The level of a supply, from 0 to 1.", {label, {"supply", name}},
            level / 100.0);

  std::map<JobState, int> waiting{
      {JobState::pending, 0}, {JobState::held, 0}, {JobState::processing, 0}, {JobState::stopped, 0}};
  for (const Job* job : service.jobs(queue.name, false)) ++waiting[service.state(*job).state];
  for (const auto& [state, count] : waiting)
    out.add("jobs", "Unfinished jobs.", {label, {"state", keyword(state)}}, count);

  Tally tally = service.tally(queue);
  for (const JobState state : {JobState::completed, JobState::canceled, JobState::aborted})
    out.add("jobs_finished_total", "Jobs that have ended.", {label, {"state", keyword(state)}},
            tally.jobs[state]);
  out.add("pages_total", "Pages read, of jobs that have ended.", {label}, tally.pages);
  out.add("impressions_total", "Sides sent, of jobs that have ended.", {label}, tally.impressions);
  out.add("sheets_total", "Sheets sent, of jobs that have ended.", {label}, tally.sheets);
}

}  // namespace

HttpResponse get_health(Console& console) {
  // The queues share the spool. A printer that is off is no fault of the server's: its jobs wait.
  const bool accepting = console.service.status(console.service.queue("")).accepting;
  HttpResponse response = json_response({{"status", accepting ? "ok" : "spool-full"}}, accepting ? 200 : 503);
  add_browser_headers(response);
  return response;
}

HttpResponse get_metrics(Console& console) {
  Exposition out;
  for (const Queue& queue : console.service.settings()->queues) expose_queue(out, console.service, queue);
  out.add("spool_free_bytes", "Free space on the spool's disk.", {}, console.service.spool().free_bytes());
  out.add("previews", "Open previews.", {}, console.previews.size());
  out.add("start_time_seconds", "When the daemon started.", {}, console.started.time_since_epoch().count());
  HttpResponse response{200, "text/plain; version=0.0.4; charset=utf-8", out.text()};
  add_browser_headers(response);
  return response;
}

}  // namespace quire
