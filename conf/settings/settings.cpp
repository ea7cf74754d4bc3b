#include "conf/settings/settings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include <set>
#include "conf/reader/section.hpp"
#include "conf/settings/mark_sections.hpp"
#include "conf/settings/queue_finishings.hpp"
#include "conf/settings/queue_links.hpp"
#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr std::size_t longest_queue_name = 63;

std::vector<std::string> queue_names(const Settings& settings) {
  std::vector<std::string> names;
  names.reserve(settings.queues.size());
  for (const auto& queue : settings.queues) names.push_back(queue.name);
  return names;
}

/// No two queues may have the same name for CUPS's clients, UUID or port.
void index_addresses(const Section& queues, Settings& settings) {
  std::vector<ListenAddress> taken = settings.server.listen;
  taken.insert(taken.end(), settings.server.lpd_listen.begin(), settings.server.lpd_listen.end());
  std::set<std::string> uuids;
  for (std::size_t place = 0; place < settings.queues.size(); ++place) {
    const Queue& queue = settings.queues[place];
    if (settings.queue_places.emplace(ascii_lower(queue.cups_name), place).first->second != place)
      queues.table(queue.name)
          .fail("cups_name", fmt::format("Another queue is named \"{}\".", queue.cups_name));
    if (!queue.uuid.empty() && !uuids.insert(queue.uuid).second)
      queues.table(queue.name)
          .fail("uuid", "Another queue has this UUID, and clients would take the two for one.");
    for (const ListenAddress& address : queue.raw_listen) {
      if (std::count(taken.begin(), taken.end(), address) > 0)
        queues.table(queue.name)
            .fail("raw_listen",
                  fmt::format("{} is named twice. Each queue needs a port of its own.", address.text()));
      taken.push_back(address);
    }
  }
}

Settings read_settings(const Section& root, const std::filesystem::path& file) {
  root.allow_only({"server", "limits", "overlay", "banner", "queue", "quota"});
  Settings settings{std::filesystem::absolute(file), read_server_settings(root)};
  const MarkLibrary marks = read_marks(root, settings.server.clock, settings.server.language);
  const Section queues = root.table("queue");
  for (const auto& name : queues.keys()) {
    if (!is_queue_name(name)) queues.fail(name, queue_name_rule());
    if (settings.find_queue(name) != nullptr)
      queues.fail(name, fmt::format("There are two queues named \"{}\".", name));
    settings.queue_places[ascii_lower(name)] = settings.queues.size();
    settings.queues.push_back(read_queue(queues.table(name), name, marks));
    settings.queues.back().limits = settings.server.job_limits;
    if (auto& prices = settings.queues.back().prices) prices->currency = settings.server.currency;
    settings.warnings[name] = limit_finishings(settings.queues.back());
  }
  if (settings.queues.empty())
    root.fail("queue", "There is no queue. Add a [queue.NAME] section with a device.");
  index_addresses(queues, settings);
  link_queues(queues, settings);
  settings.quotas = read_quotas(root);
  std::string& preferred = settings.server.default_queue;
  preferred = preferred.empty()
                  ? settings.queues.front().name
                  : root.table("server").one_of("default_queue", preferred, queue_names(settings));
  return settings;
}

}  // namespace

const Queue* Settings::find_queue(std::string_view name) const {
  const auto found = queue_places.find(ascii_lower(name));
  return found == queue_places.end() ? nullptr : &queues.at(found->second);
}

const Queue& Settings::queue(std::string_view name) const {
  if (const Queue* found = find_queue(name)) return *found;
  throw Failure(
      fmt::format("There is no queue \"{}\". {}", clean_text(name), suggestion(name, queue_names(*this))));
}

bool is_queue_name(std::string_view name) {
  const auto plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-' || c == '_'; };
  return !name.empty() && name.size() <= longest_queue_name && std::all_of(name.begin(), name.end(), plain);
}

std::string queue_name_rule() {
  return fmt::format(
      "A queue's name is part of its address, so it has up to {} of A-Z, a-z, 0-9, - and _. "
      "Put other words in \"description\".",
      longest_queue_name);
}

Settings load_settings(const std::filesystem::path& file) {
  Settings settings = read_settings(Section::load(file), file);
  const auto quirks = load_quirks(settings.file);
  for (Queue& queue : settings.queues) {
    if (queue.device.speaks_ipp()) queue.quirks = quirks;
  }
  return settings;
}

Settings parse_settings(std::string_view bytes, const std::filesystem::path& file) {
  return read_settings(Section::parse(bytes, file), file);
}

}  // namespace quire
