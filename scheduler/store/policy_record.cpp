#include "scheduler/store/policy_record.hpp"

#include <fmt/core.h>
#include "core/base/text.hpp"
#include "core/ticket/json.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {

QUIRE_STORED(Device, transport, uri, identity, folder, authority)
QUIRE_STORED(PrinterOverrides, language, default_media, make_and_model, media, media_ready, margins, sides,
             color, resolutions, raster_types, sheet_back, finishings, trays, face_up, gray_pages, create_job,
             avoid_formats)
QUIRE_STORED(Quirk, model, reason, printer)
QUIRE_STORED(QueueAccess, require_tls, users, groups, proofs, secure_release, hold_time)
QUIRE_STORED(People, users, groups)
QUIRE_STORED(CountRange, least, most)
QUIRE_STORED(TimeOfDay, from, until)
QUIRE_STORED(RuleConditions, people, except, networks, except_networks, titles, times, days, formats,
             color_mode, media, copies, bytes, pages, sides, color_sides)
QUIRE_STORED(JobRule, name, when, set, route, hold, deny, drop_duplicates)
QUIRE_STORED(SidePrices, gray, color)
QUIRE_STORED(SizePrices, media, side)
QUIRE_STORED(Prices, side, sizes, currency)
QUIRE_STORED(Queue, name, device, printer, ppd, pjl, resolution, color_mode, tray, finishings, layout, sides,
             manual_duplex, refeed, turn_time, separators, overlays, start_banner, end_banner,
             standard_banner, job_sheets, breaks, text_encoding, merge, optimize, switch_costs, access,
             limits, quirks, finishes_booklets, location, pool, destination, rules, prices, defaults)

namespace {

constexpr int policy_version = 1;

}  // namespace

void make_relative(std::filesystem::path& file, const std::filesystem::path& state_dir) {
  if (file.parent_path().parent_path() == (state_dir / "").parent_path())
    file = file.parent_path().filename() / file.filename();
}

void make_absolute(std::filesystem::path& file, const std::filesystem::path& state_dir) {
  file = state_dir / file;
}

void for_each_policy_file(Queue& queue, const FileVisitor& visit) {
  if (!queue.ppd.empty()) visit(queue.ppd);
  if (!queue.device.authority.empty()) visit(queue.device.authority);
  for (Overlay& overlay : queue.overlays) for_each_file(overlay, visit);
  for (auto* banner : {&queue.start_banner, &queue.end_banner}) {
    if (*banner) for_each_file(**banner, visit);
  }
  for_each_file(queue.standard_banner, visit);
  for (BreakRule& rule : queue.breaks) for_each_file(rule, visit);
  if (queue.merge) for_each_file(*queue.merge, visit);
}

SharedPolicy make_policy(Queue queue, const std::filesystem::path& state_dir) {
  Queue portable = queue;
  for_each_policy_file(portable, [&](std::filesystem::path& file) { make_relative(file, state_dir); });
  nlohmann::json json = portable;
  json["version"] = policy_version;
  std::string stored = json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  return std::make_shared<const Policy>(Policy{sha256(stored), std::move(stored), std::move(queue)});
}

SharedPolicy restore_policy(std::string_view stored, const std::filesystem::path& state_dir) {
  Queue queue;
  try {
    const auto json = nlohmann::json::parse(stored);
    if (json.at("version").get<int>() > policy_version) throw std::runtime_error("a later Quire wrote it");
    queue = json.get<Queue>();
  } catch (const std::exception& error) {
    throw Failure(fmt::format("The job's policy cannot be read: {}.", clean_text(error.what())));
  }
  for_each_policy_file(queue, [&](std::filesystem::path& file) { make_absolute(file, state_dir); });
  return std::make_shared<const Policy>(Policy{sha256(stored), std::string(stored), std::move(queue)});
}

}  // namespace quire
