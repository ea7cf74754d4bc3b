#include "daemon/log/log.hpp"

// Otherwise the path of this source file is built into the program.
#define SD_JOURNAL_SUPPRESS_LOCATION

#include <fmt/core.h>
#include <sys/stat.h>
#include <systemd/sd-journal.h>
#include <unistd.h>

#include <cstdlib>

#include "core/base/text.hpp"

namespace quire {
namespace {

/// systemd.exec(5): the variable can be inherited, so it only counts if it names our standard error.
bool writes_to_journal() {
  const char* stream = std::getenv("JOURNAL_STREAM");
  struct stat status{};
  return stream != nullptr && fstat(STDERR_FILENO, &status) == 0 &&
         fmt::format("{}:{}", status.st_dev, status.st_ino) == stream;
}

void emit(Level level, std::string_view sentence, std::vector<std::string> fields) {
  static const bool journal = writes_to_journal();
  const std::string line = clean_text(sentence, 4000);
  if (journal) {
    fields.push_back("MESSAGE=" + line);
    fields.push_back(fmt::format("PRIORITY={}", static_cast<int>(level)));
    fields.emplace_back("SYSLOG_IDENTIFIER=quired");
    std::vector<iovec> parts;
    parts.reserve(fields.size());
    for (auto& field : fields) parts.push_back({field.data(), field.size()});
    if (sd_journal_sendv(parts.data(), static_cast<int>(parts.size())) >= 0) return;
  }
  const char* kind = level == Level::error     ? "error: "
                     : level == Level::warning ? "warning: "
                     : level == Level::debug   ? "debug: "
                                               : "";
  std::fputs(fmt::format("quired: {}{}\n", kind, line).c_str(), stderr);
}

}  // namespace

void log(Level level, std::string_view sentence) {
  emit(level, sentence, {});
}

void log(Level level, const JobFacts& job, std::string_view sentence) {
  const int id = static_cast<int>(job.id);
  emit(level, fmt::format("Job {} on {}: {}", id, job.queue, sentence),
       {fmt::format("QUIRE_JOB={}", id), "QUIRE_QUEUE=" + job.queue, "QUIRE_USER=" + job.user,
        fmt::format("QUIRE_IDENTITY={}", keyword(job.identity))});
}

}  // namespace quire
