#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <map>
#include "conf/settings/access.hpp"
#include "conf/settings/device.hpp"
#include "conf/settings/job_rule.hpp"
#include "conf/settings/network.hpp"
#include "conf/settings/prices.hpp"
#include "conf/settings/printer_overrides.hpp"
#include "conf/settings/quirks.hpp"
#include "core/policy/break_rule.hpp"
#include "core/policy/layout.hpp"
#include "core/policy/limits.hpp"
#include "core/policy/merge_template.hpp"
#include "core/policy/switch_costs.hpp"

namespace quire {

struct MarkLibrary;

/// How far a client's "job-sheets" may change a queue's banners.
enum class JobSheetsPolicy { add, choose, ignore };
constexpr auto keywords(JobSheetsPolicy) {
  return spelled("add", "choose", "ignore");
}

/// A `[queue.NAME]` section: a device, and the preset that its jobs start from.
struct Queue {
  std::string name;
  std::string description;
  std::string location;
  Device device;
  PrinterOverrides printer;
  /// These are for every model, since the printer's is known only once it answers. `printer` wins over them.
  std::vector<Quirk> quirks;
  /// This names a vendor's PPD, whose filters run after ours.
  std::filesystem::path ppd;
  /// If this is set, PDF and PostScript are wrapped in PJL, which is how they get their options over socket
  /// and LPD.
  bool pjl = false;

  std::optional<int> resolution;
  std::optional<ColorMode> color_mode;
  std::string tray;
  std::vector<Finishing> finishings;
  /// This is false if the queue names its finishings, even as none.
  bool finishes_booklets = true;
  /// `layout.sides` is not used. The queue's choice is in the member `sides` below.
  Layout layout;
  /// If this is absent, a job gets the sides that suit its imposition.
  std::optional<Sides> sides;
  /// Whether a one-sided printer takes any two-sided job, to be turned by hand. It always takes booklets.
  bool manual_duplex = false;
  Refeed refeed = Refeed::same_way_up;
  /// How long the printer is kept free of other jobs while a pile waits to be turned.
  std::chrono::seconds turn_time = std::chrono::minutes(10);
  Separators separators = Separators::none;

  std::vector<Overlay> overlays;
  std::optional<Banner> start_banner;
  std::optional<Banner> end_banner;
  /// This banner is used when a client asks for a banner or a separator and the queue has none.
  Banner standard_banner;
  JobSheetsPolicy job_sheets = JobSheetsPolicy::add;
  std::vector<BreakRule> breaks;

  /// This is the code page of plain text and CSV documents that are not Unicode.
  std::optional<std::string> text_encoding;
  /// If the queue has a merge template, each document is read as CSV data for it.
  std::optional<MergeTemplate> merge;
  bool optimize = false;
  SwitchCosts switch_costs;

  /// Whether the log gets each IPP exchange and each line of the filters.
  bool debug = false;

  QueueAccess access;
  JobLimits limits;

  /// The queues whose printers serve this one, which then has no device of its own.
  std::vector<std::string> pool;
  /// In the settings of a job that has been routed, or given to a member of its pool, this names that queue.
  std::string destination;
  std::vector<JobRule> rules;
  std::optional<Prices> prices;
  /// A pool goes by this in place of what the printer says of its speed.
  std::optional<int> pages_per_minute;
  /// The addresses and networks of the tablets from which a badge is taken for this printer.
  std::vector<std::string> release_stations;

  /// The job attributes for a job that has none of the same name.
  std::map<std::string, std::string> defaults;
  /// The name that CUPS's clients and LPD senders know it by, which may have letters that `name` cannot.
  std::string cups_name;
  /// If this is empty, the queue's UUID is made from its name.
  std::string uuid;
  /// The addresses at which it takes a bare stream of jobs, as a printer does on port 9100.
  std::vector<ListenAddress> raw_listen;

  [[nodiscard]] bool is_pool() const { return device.transport == Transport::pool; }
  /// The queue whose device or pool it has.
  [[nodiscard]] const std::string& printing_queue() const { return destination.empty() ? name : destination; }
};

Queue read_queue(const Section& section, const std::string& name, const MarkLibrary& marks);

}  // namespace quire
