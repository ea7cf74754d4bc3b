#include "conf/settings/queue.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "conf/settings/break_section.hpp"
#include "conf/settings/template_file.hpp"
#include "conf/settings/values.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

std::vector<std::string> queue_keys() {
  std::vector<std::string> keys{"description",
                                "location",
                                "device",
                                "format",
                                "printer",
                                "ppd",
                                "pjl",
                                "media",
                                "resolution",
                                "color_mode",
                                "tray",
                                "finishings",
                                "sides",
                                "manual_duplex",
                                "refeed",
                                "turn_time",
                                "printer_ca",
                                "debug",
                                "imposition",
                                "binding",
                                "reverse",
                                "signature_sheets",
                                "back_cover",
                                "gutter",
                                "creep",
                                "finishing_marks",
                                "number_up",
                                "number_up_direction",
                                "scaling",
                                "shrink_for_marks",
                                "separators",
                                "overlays",
                                "start_banner",
                                "end_banner",
                                "job_sheets",
                                "break",
                                "text_encoding",
                                "template",
                                "optimize",
                                "optimize_for",
                                "switch_costs",
                                "pool",
                                "rule",
                                "price",
                                "pages_per_minute",
                                "release_stations",
                                "defaults",
                                "cups_name",
                                "uuid",
                                "raw_listen"};
  const auto access = queue_access_keys();
  keys.insert(keys.end(), access.begin(), access.end());
  return keys;
}

Layout read_layout(const Section& section) {
  Layout layout;
  assign(layout.imposition, section.choice<Imposition>("imposition"));
  assign(layout.binding, section.choice<Binding>("binding"));
  assign(layout.reverse, section.flag("reverse"));
  assign(layout.signature_sheets, section.integer("signature_sheets", 0, most_signature_sheets));
  assign(layout.back_cover, section.flag("back_cover"));
  assign(layout.gutter, read_millimetres(section, "gutter", 0, widest_gutter.hundredths / 100.0));
  assign(layout.creep, read_millimetres(section, "creep", 0, most_creep.hundredths / 100.0));
  assign(layout.finishing_marks, section.flag("finishing_marks"));
  assign(layout.number_up, section.integer("number_up", 1, 16));
  assign(layout.direction, section.choice<Direction>("number_up_direction"));
  assign(layout.scaling, section.choice<Scaling>("scaling"));
  assign(layout.shrink_for_marks, section.flag("shrink_for_marks"));
  if (std::find(number_up_choices.begin(), number_up_choices.end(), layout.number_up) ==
      number_up_choices.end()) {
    section.fail("number_up", "\"number_up\" must be 1, 2, 4, 6, 9 or 16.");
  }
  if (layout.folded() && layout.number_up != 1) {
    section.fail("number_up", "A folded booklet always has two pages on a side. Remove \"number_up\".");
  }
  return layout;
}

std::vector<std::string> read_pool(const Section& section) {
  constexpr std::size_t most_members = 500;
  std::vector<std::string> members = read_filled_list(section, "pool");
  if (members.size() > most_members)
    section.fail("pool", fmt::format("A pool has at most {} members.", most_members));
  for (const char* key : {"device", "format", "printer", "ppd", "pjl", "printer_ca", "resolution", "tray",
                          "manual_duplex", "refeed", "turn_time", "pages_per_minute", "release_stations"}) {
    if (!members.empty() && section.has(key))
      section.fail(key, fmt::format("A pool has no printer of its own. Give \"{}\" to its members.", key));
  }
  return members;
}

/// These keep what clients knew of a queue when a cupsd had it.
void read_former_identity(const Section& section, Queue& queue) {
  constexpr std::size_t longest_cups_name = 127;
  queue.cups_name = section.text("cups_name").value_or(queue.name);
  if (queue.cups_name.empty() || clean_text(queue.cups_name, longest_cups_name) != queue.cups_name ||
      queue.cups_name.find_first_of(" /\\?'\"#") != std::string::npos)
    section.fail("cups_name",
                 R"("cups_name" has up to 127 bytes, and no space, quotation mark, slash, ? or #.)");
  const std::string given = ascii_lower(section.text("uuid").value_or(""));
  std::string_view uuid = given;
  take_prefix(uuid, "urn:uuid:");
  if (section.has("uuid") && (!matches_pattern("????????"
                                               "-????"
                                               "-????"
                                               "-????"
                                               "-????????????",
                                               uuid) ||
                              uuid.find_first_not_of("0123456789abcdef-") != std::string_view::npos))
    section.fail("uuid", R"("uuid" is of the form "0f8e2a34-91c7-4d2b-a6e5-3b7c9d1e4f60".)");
  queue.uuid = uuid;
}

void read_output(const Section& section, Queue& queue) {
  queue.pool = read_pool(section);
  queue.device = queue.pool.empty() ? read_device(section)
                                    : Device{Transport::pool, "", "pool:" + ascii_lower(queue.name)};
  queue.printer = read_printer_overrides(section);
  assign(queue.ppd, section.existing_file("ppd"));
  const bool bare = queue.device.transport != Transport::dir && !queue.device.speaks_ipp();
  queue.pjl = section.flag("pjl").value_or(bare && queue.ppd.empty());
  queue.resolution = section.integer("resolution", 72, 2400);
  queue.color_mode = section.choice<ColorMode>("color_mode");
  assign(queue.tray, read_keyword(section, "tray"));
  assign(queue.finishings, read_finishings(section));
  queue.finishes_booklets = !section.has("finishings");
  queue.layout = read_layout(section);
  queue.sides = section.choice<Sides>("sides");
  if (queue.layout.folded() && queue.sides == Sides::one_sided) {
    section.fail("sides",
                 R"(A folded booklet needs both sides. Remove "sides", or make it "two-sided-long-edge".)");
  }
  assign(queue.manual_duplex, section.flag("manual_duplex"));
  assign(queue.refeed, section.choice<Refeed>("refeed"));
  assign(queue.turn_time, section.duration("turn_time"));
  assign(queue.separators, section.choice<Separators>("separators"));
}

void read_queue_marks(const Section& section, const MarkLibrary& marks, Queue& queue) {
  for (const auto& name : section.texts("overlays").value_or(std::vector<std::string>{})) {
    queue.overlays.push_back(marks.overlay(section, "overlays", name));
  }
  const auto banner = [&](std::string_view key) -> std::optional<Banner> {
    const auto name = section.text(key).value_or("none");
    if (ascii_lower(name) == "none") return std::nullopt;
    return marks.banner(section, key, name);
  };
  queue.start_banner = banner("start_banner");
  queue.end_banner = banner("end_banner");
  queue.standard_banner = marks.banners.at("standard");
  assign(queue.job_sheets, section.choice<JobSheetsPolicy>("job_sheets"));
  for (const auto& rule : section.tables("break")) queue.breaks.push_back(read_break_rule(rule, marks));
}

SwitchCosts read_switch_costs(const Section& queue) {
  SwitchCosts costs;
  assign(costs.measure, queue.choice<CostMeasure>("optimize_for"));
  const Section table = queue.table("switch_costs");
  table.allow_only(all_keywords<DrawingAttribute>());
  for (const auto& name : all_keywords<DrawingAttribute>()) {
    if (const auto cost = table.number(name, 0, 1e6))
      costs.overrides[*from_keyword<DrawingAttribute>(name)] = *cost;
  }
  return costs;
}

}  // namespace

Queue read_queue(const Section& section, const std::string& name, const MarkLibrary& marks) {
  section.allow_only(queue_keys());
  Queue queue{name};
  queue.description = clean_text(section.text("description").value_or(name), 127);
  queue.location = clean_text(section.text("location").value_or(""), 127);
  read_output(section, queue);
  read_queue_marks(section, marks, queue);
  queue.text_encoding = read_encoding(section, "text_encoding");
  if (const auto file = section.existing_file("template")) queue.merge = load_template(*file);
  assign(queue.optimize, section.flag("optimize"));
  queue.switch_costs = read_switch_costs(section);
  assign(queue.debug, section.flag("debug"));
  queue.access = read_queue_access(section);
  queue.rules = read_job_rules(section, name);
  queue.prices = read_prices(section);
  queue.defaults = read_job_attributes(section, "defaults");
  queue.raw_listen = read_listen_addresses(section, "raw_listen");
  read_former_identity(section, queue);
  queue.pages_per_minute = section.integer("pages_per_minute", 1, 5000);
  queue.release_stations = read_network_list(section, "release_stations");
  return queue;
}

}  // namespace quire
