#include <fmt/core.h>

#include <csignal>
#include <span>

#include "core/base/text.hpp"
#include "core/system/installed.hpp"
#include "daemon/cups/filter.hpp"
#include "daemon/cups/rendering.hpp"
#include "daemon/cups/setup.hpp"

namespace quire {
namespace {

constexpr std::string_view usage =
    R"(Give a queue of cupsd the marks, banners and sheet order of a Quire queue
Usage: quire-cups attach CUPS-QUEUE [OPTIONS]
       quire-cups detach CUPS-QUEUE

Options:
  -h,--help                   Print this help message and exit
  -c,--config FILE            The settings file, if not the installed one
  -q,--queue QUEUE            The queue in it, if not that of the same name or the default one
)";

int run_setup(std::span<const std::string> words) {
  Attachment attachment{installed_settings(filter_prefix())};
  std::vector<std::string> plain;
  for (std::size_t index = 0; index < words.size(); ++index) {
    const std::string& word = words[index];
    const bool has_value = index + 1 < words.size();
    if (word == "-h" || word == "--help") {
      fmt::print("{}", usage);
      return 0;
    }
    if ((word == "-c" || word == "--config") && has_value) {
      attachment.settings = words[++index];
    } else if ((word == "-q" || word == "--queue") && has_value) {
      attachment.queue = words[++index];
    } else {
      plain.push_back(word);
    }
  }
  if (plain.size() != 2 || (plain[0] != "attach" && plain[0] != "detach")) {
    fmt::print(stderr, "{}", usage);
    return 2;
  }
  plain[0] == "attach" ? attach_cups_queue(plain[1], attachment) : detach_cups_queue(plain[1]);
  return 0;
}

}  // namespace
}  // namespace quire

int main(int argc, char** argv) {
  std::signal(SIGPIPE, SIG_IGN);
  const std::vector<std::string> words(argv + 1, argv + argc);
  const bool is_filter = (words.size() == 5 || words.size() == 6) && quire::parse_integer(words[0]);
  try {
    if (!is_filter) return quire::run_setup(words);
    // cupsd cancels a job by signalling the filter's process group. `quire render` then stops, and we
    // outlive it to remove the job's files.
    std::signal(SIGTERM, SIG_IGN);
    quire::filter_cups_job(words);
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}: {}\n", is_filter ? "ERROR" : "quire-cups", error.what());
    return 1;
  }
}
