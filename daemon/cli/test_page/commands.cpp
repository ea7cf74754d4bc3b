#include <cups/ipp.h>
#include <fmt/core.h>
#include <thread>

#include "core/base/failure.hpp"
#include "core/ipp/bytes.hpp"
#include "daemon/cli/admin/daemon_client.hpp"
#include "daemon/cli/admin/options.hpp"
#include "daemon/cli/admin/terminal.hpp"
#include "daemon/cli/commands.hpp"
#include "daemon/cli/test_page/document.hpp"
#include "daemon/printers/answer.hpp"
#include "daemon/printers/reply_group.hpp"

namespace quire {
namespace {

struct TestPageOptions : AdminOptions {
  std::string queue;
};

/// Sends the page as any client would, so that it meets the queue's marks and rules. Returns the job's
/// number.
int submit_test_page(const Settings& settings, const Queue& queue) {
  const std::string path = "/ipp/print/" + queue.name;
  const std::string uri = "ipp://localhost" + path;
  const PostIpp post = [&](const std::string& request) {
    return post_to_daemon(settings, path, "application/ipp", request);
  };
  const Printer printer = read_printer_answer(request_printer_attributes(uri, post)).printer;
  const bool folded = queue.layout.folded();
  const bool two_sided = folded || (printer.sides.size() > 1 && !queue.manual_duplex);

  const std::unique_ptr<ipp_t, void (*)(ipp_t*)> request(ippNewRequest(IPP_OP_PRINT_JOB), ippDelete);
  ippAddString(request.get(), IPP_TAG_OPERATION, IPP_TAG_URI, "printer-uri", nullptr, uri.c_str());
  ippAddString(request.get(), IPP_TAG_OPERATION, IPP_TAG_NAME, "job-name", nullptr, "Test page");
  if (!folded) {
    ippAddString(request.get(), IPP_TAG_JOB, IPP_TAG_KEYWORD, "sides", nullptr,
                 two_sided ? "two-sided-long-edge" : "one-sided");
    ippAddString(request.get(), IPP_TAG_JOB, IPP_TAG_KEYWORD, "print-scaling", nullptr,
                 queue.layout.number_up == 1 ? "none" : "auto");
  }
  const Media media = printer.default_media.value_or(printer.media.front());
  const std::string reply =
      post(encode_ipp(request.get()) + test_page_document(queue.name, printer, media, two_sided));
  const ReplyGroup answer = ReplyGroup::read(reply);
  if (const auto job = answer.largest("job-id")) return *job;
  throw Failure(
      fmt::format("The queue {} refused the test page. {}", queue.name, answer.text("status-message")));
}

/// Returns the job once it has ended or has to wait for something, or after a minute.
nlohmann::ordered_json follow_test_page(const Settings& settings, int number) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  for (;; std::this_thread::sleep_for(std::chrono::milliseconds(200))) {
    nlohmann::ordered_json job = ask_daemon(settings, "job", {{"job", number}});
    const auto& reason = job["reasons"][0];
    const bool going =
        job["state"] == "processing" ||
        (job["state"] == "pending" && (reason == "job-queued" || reason == "job-interpreting"));
    if (!going || std::chrono::steady_clock::now() > end) return job;
  }
}

void test_page_command(const TestPageOptions& options) {
  const Settings settings = load_settings(options.file);
  const Queue& queue = settings.queue(options.queue.empty() ? settings.server.default_queue : options.queue);
  if (queue.merge)
    throw Failure(
        fmt::format("The queue {} prints only CSV. Use another queue of the same printer.", queue.name));
  const nlohmann::ordered_json job = follow_test_page(settings, submit_test_page(settings, queue));
  const std::string outcome = fmt::format("The test page is job {} on {}. {}", cell_text(job["id"]),
                                          queue.name, cell_text(job["message"]));
  if (job["state"] == "aborted" || job["state"] == "canceled") throw Failure(outcome);
  if (options.json) return print_json(job);
  fmt::print("{}\n", outcome);
  if (job["state"] != "completed") fmt::print("It has not printed yet. `quire jobs` shows how it goes on.\n");
}

}  // namespace

void add_test_page_command(CLI::App& app) {
  const auto options = std::make_shared<TestPageOptions>();
  CLI::App& command = add_admin_command(
      app, "test-page", "Print pages that show margins, colour, the back side and the order", *options);
  command.add_option("queue,-q,--queue", options->queue, "The queue, if not the default one");
  command.callback([options] { test_page_command(*options); });
}

}  // namespace quire
