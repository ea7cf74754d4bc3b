#include "daemon/service/printer_watch.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/ticket/stored.hpp"
#include "daemon/log/log.hpp"
#include "scheduler/jobs/decisions.hpp"

namespace quire {
namespace {

constexpr std::chrono::seconds asking_interval{60};
constexpr std::chrono::seconds fresh_time{2};

}  // namespace

void PrinterWatch::watch(const std::vector<Device>& devices) {
  for (auto& [identity, watched] : watched_) watched.uri.clear();
  for (const Device& device : devices) {
    if (!device.speaks_ipp()) continue;
    const auto [entry, added] = watched_.try_emplace(device.identity, loop_);
    Watched& watched = entry->second;
    if (!watched.uri.empty()) continue;
    watched.uri = device.uri;
    if (added) watched.stored = store_.note("printer " + device.identity);
    if (added && !watched.stored.empty()) watched.news.printer = restore_printer(watched.stored);
    ask(device.identity);
  }
}

void PrinterWatch::refresh(const std::string& identity) {
  const auto found = watched_.find(identity);
  if (found != watched_.end() && std::chrono::steady_clock::now() - found->second.last_asked > fresh_time)
    ask(identity);
}

const PrinterNews* PrinterWatch::news(const std::string& identity) const {
  const auto found = watched_.find(identity);
  return found == watched_.end() ? nullptr : &found->second.news;
}

bool PrinterWatch::all_asked() const {
  return std::all_of(watched_.begin(), watched_.end(),
                     [](const auto& entry) { return entry.second.news.asked; });
}

void PrinterWatch::ask(const std::string& identity) {
  Watched& watched = watched_.at(identity);
  if (watched.asking.joinable() || watched.uri.empty()) return;
  watched.asking = std::jthread([this, identity, uri = watched.uri] {
    std::optional<PrinterAnswer> answer;
    std::string trouble;
    try {
      answer = ask_printer(uri);
    } catch (const std::exception& error) {
      trouble = error.what();
    }
    loop_.post([this, identity, answer, trouble] { hear(identity, answer, trouble); });
  });
}

void PrinterWatch::hear(const std::string& identity, const std::optional<PrinterAnswer>& answer,
                        const std::string& trouble) {
  Watched& watched = watched_.at(identity);
  PrinterNews& news = watched.news;
  watched.asking.join();
  watched.last_asked = std::chrono::steady_clock::now();
  Change change{.came_back = answer && watched.failures > 0};
  watched.failures = answer ? 0 : watched.failures + 1;
  watched.timer.after(answer ? asking_interval : retry_delay(watched.failures),
                      [this, identity] { ask(identity); });
  if (watched.failures == 1) log(Level::warning, trouble);
  if (change.came_back) log(Level::info, fmt::format("{} answers again.", identity));

  const PrinterStatus status = answer ? answer->status : PrinterStatus{.supplies = news.status.supplies};
  if (status.stopped != news.status.stopped || status.reasons != news.status.reasons ||
      trouble != news.trouble)
    news.changed = current_time();
  news.status = status;
  news.trouble = trouble;
  news.asked = true;
  if (const std::string stored = answer ? store_printer(answer->printer) : watched.stored;
      stored != watched.stored) {
    news.printer = answer->printer;
    watched.stored = stored;
    change.abilities = true;
  }
  listener_(identity, change);
  if (change.abilities)
    store_.commit(Durability::written, [&] { store_.set_note("printer " + identity, watched.stored); });
}

}  // namespace quire
